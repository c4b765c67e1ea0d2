using System.Text;
using RiskPipeline.Host;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var output = new StreamWriter(Console.OpenStandardOutput(), utf8);
using var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
return await CommandLine.Run(args, new(output, error) { IsInteractive = !Console.IsErrorRedirected });
