# Built from the root of the repository: docker build -f infra/Dockerfile -t riskpipe .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Host -c Release -o /app --use-current-runtime --no-self-contained

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# curl is for the health check, and tzdata for the time zone of the closing schedule.
RUN apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends curl tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o "$APP_UID" /data /data/drop
COPY --from=build /app /app
USER $APP_UID
WORKDIR /data
VOLUME /data
# The service refuses this address unless Api__Key is set.
ENV Urls=http://0.0.0.0:5080 ASPNETCORE_HTTP_PORTS=
EXPOSE 5080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["curl", "-fsS", "http://127.0.0.1:5080/health/ready"]
ENTRYPOINT ["/app/riskpipe"]
CMD ["serve"]
