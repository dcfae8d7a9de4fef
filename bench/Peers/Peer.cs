using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Ace.Bench.Data;

namespace Ace.Bench.Peers;

/// <summary>
/// Runs the other tools, as the build script installs them. Each times itself, so that its start-up and its reading of
/// the file do not count.
/// </summary>
internal static partial class Peer
{
    private const string ElkiJar = "/usr/share/java/elki.jar";

    public static bool HasScikitLearn => File.Exists(Python);

    public static bool HasAll => HasScikitLearn && File.Exists(ElkiJar);

    private static string Python => Path.Combine(DataFolder.Checkout, "artifacts", "peers", "bin", "python");

    /// <summary>The figures that a script in this folder prints.</summary>
    public static double[] Script(string name, params string[] arguments) =>
        Array.ConvertAll(
            Run(Python, [Path.Combine(DataFolder.Checkout, "bench", "Peers", name), .. arguments]).Split(' '),
            Number
        );

    /// <summary>The seconds to build a k-d tree and run the algorithm, by ELKI's own clock.</summary>
    public static double Elki(string file, params string[] algorithm)
    {
        // Not through elki-cli, whose class path Java 17 refuses.
        string log = Run(
            "java",
            [
                "-cp",
                ElkiJar,
                "de.lmu.ifi.dbs.elki.application.KDDCLIApplication",
                "-dbc.in",
                file,
                "-db.index",
                "tree.spatial.kd.SmallMemoryKDTree$Factory",
                "-time",
                "-evaluator",
                "NoAutomaticEvaluation",
                "-resulthandler",
                "DiscardResultHandler",
                "-algorithm",
                .. algorithm,
            ]
        );
        return ElkiTime().Matches(log) is [_, ..] times
            ? times.Sum(time => Number(time.Groups[1].Value)) / 1000
            : throw new InvalidOperationException($"ELKI gave no time: {log}");
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Run(string program, string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true }
        )!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {output}");
    }

    [GeneratedRegex(@"\.(?:runtime|construction): (\d+) ms")]
    private static partial Regex ElkiTime();
}
