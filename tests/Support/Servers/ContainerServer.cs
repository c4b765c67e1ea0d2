using Docker.DotNet.Models;
using DotNet.Testcontainers.Containers;
using Testcontainers.PostgreSql;
using Testcontainers.RabbitMq;

namespace RiskPipeline.Tests.Support;

/// <summary>A server in a container. Making one throws where there is no Docker engine.</summary>
internal sealed class ContainerServer : Server
{
    private readonly IContainer _container;
    private readonly string[] _answers;

    private ContainerServer(Func<int, IContainer> build, params string[] answers) =>
        (_container, _answers) = (build(Port), answers);

    public static ContainerServer Postgres() => new(
        port => new PostgreSqlBuilder("postgres:17").WithUsername(Servers.User).WithPassword(Servers.Password)
            .WithPortBinding(port, PostgreSqlBuilder.PostgreSqlPort).WithCreateParameterModifier(OnLoopback).Build(),
        "pg_isready", "-h", "127.0.0.1");

    public static ContainerServer RabbitMq() => new(
        port => new RabbitMqBuilder("rabbitmq:4.1").WithUsername("guest").WithPassword("guest")
            .WithPortBinding(port, RabbitMqBuilder.RabbitMqPort).WithCreateParameterModifier(OnLoopback).Build(),
        "rabbitmq-diagnostics", "check_port_connectivity");

    public override async Task Start()
    {
        await (_container.State == TestcontainersStates.Undefined
            ? _container.StartAsync()
            : Shell.Run("docker", "start", _container.Id));
        await Eventually.Get(() => _container.ExecAsync(_answers), answer => answer.ExitCode == 0);
    }

    public override Task Kill() => Shell.Run("docker", "kill", _container.Id);

    public override Task RunTool(string tool, params string[] arguments) =>
        Shell.Run("docker", ["exec", _container.Id, tool, .. arguments.Select(each => each == "FILE" ? "/tmp/scratch" : each)]);

    public override ValueTask DisposeAsync() => _container.DisposeAsync();

    private static void OnLoopback(CreateContainerParameters container) =>
        container.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings)
            .ToList().ForEach(port => port.HostIP = "127.0.0.1");
}
