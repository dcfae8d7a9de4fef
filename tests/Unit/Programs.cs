using System.Diagnostics;

namespace Ace.Tests;

/// <summary>Runs the programs that make a format, so that the readers are not tested against themselves.</summary>
internal static class Programs
{
    /// <summary>What the program writes when it is given the input. The test is skipped if it is not installed.</summary>
    public static byte[] Run(string commandLine, byte[] input, string folder = "")
    {
        string[] words = commandLine.Split(' ');
        string? program = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(place => Path.Combine(place, words[0]))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(program is null, $"{words[0]} is not installed.");
        ProcessStartInfo start = new(program, words[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            WorkingDirectory = folder,
        };
        using var process = Process.Start(start);
        using MemoryStream output = new();
        Task copying = process.StandardOutput.BaseStream.CopyToAsync(output);
        process.StandardInput.BaseStream.Write(input);
        process.StandardInput.Close();
        copying.Wait();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output.ToArray();
    }
}
