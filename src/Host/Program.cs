using System.Text;
using RiskPipeline.Host;
using RiskPipeline.Shared.Hosting;

// Steps and the store are synchronous, so each queue blocks a thread of the pool for each core.
const int ThreadsForRequests = 16;
ThreadPool.GetMinThreads(out _, out var completionPortThreads);
ThreadPool.SetMinThreads(ThreadsForRequests + Queues.Consumed.Count * Environment.ProcessorCount, completionPortThreads);

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var output = new StreamWriter(Console.OpenStandardOutput(), utf8);
using var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
return await CommandLine.Run(args, new(output, error) { IsInteractive = !Console.IsErrorRedirected });
