using Docker.DotNet.Models;
using DotNet.Testcontainers.Containers;
using Testcontainers.PostgreSql;
using Testcontainers.RabbitMq;

namespace RiskPipeline.Tests.Support;

/// <summary>A server in a container. Making one throws where there is no Docker engine.</summary>
internal sealed class ContainerServer : Server
{
    private readonly IContainer _container;
    private readonly string[] _readinessCommand;

    private ContainerServer(Func<int, IContainer> build, params string[] readinessCommand)
    {
        _container = build(Port);
        _readinessCommand = readinessCommand;
    }

    public static ContainerServer Postgres() => new(
        port => new PostgreSqlBuilder("postgres:17").WithUsername(Servers.User).WithPassword(Servers.Password)
            .WithPortBinding(port, PostgreSqlBuilder.PostgreSqlPort).WithCreateParameterModifier(OnLoopback).Build(),
        "pg_isready", "-h", "127.0.0.1");

    public static ContainerServer RabbitMq() => new(
        port => new RabbitMqBuilder("rabbitmq:4.2").WithUsername("guest").WithPassword("guest")
            .WithPortBinding(port, RabbitMqBuilder.RabbitMqPort).WithCreateParameterModifier(OnLoopback).Build(),
        "rabbitmq-diagnostics", "check_port_connectivity");

    public override async Task Start()
    {
        if (_container.State == TestcontainersStates.Undefined)
        {
            await _container.StartAsync();
        }
        else
        {
            await Shell.Run("docker", "start", _container.Id);
        }

        await Eventually.Get(() => _container.ExecAsync(_readinessCommand), result => result.ExitCode == 0);
    }

    public override Task Kill() => Shell.Run("docker", "kill", _container.Id);

    public override Task RunTool(string tool, params string[] arguments) => Shell.Run(
        "docker",
        ["exec", _container.Id, tool, .. arguments.Select(argument => argument == "FILE" ? "/tmp/scratch" : argument)]);

    public override ValueTask DisposeAsync() => _container.DisposeAsync();

    private static void OnLoopback(CreateContainerParameters container)
    {
        foreach (var binding in container.HostConfig!.PortBindings!.Values.SelectMany(bindings => bindings))
        {
            binding.HostIP = "127.0.0.1";
        }
    }
}
