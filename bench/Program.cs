using System.Globalization;
using Ace.Bench;
using Ace.Bench.Data;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
(string Name, bool NeedsData, Action Run)[] benchmarks =
[
    ("accuracy", true, AccuracyBench.Run),
    ("paper", true, AccuracyBench.RunAsPublished),
    ("alarms", false, AlarmBench.Run),
    ("hashing", false, HashingBench.Run),
    ("projections", false, FastHashBench.Run),
    ("memory", false, MemoryBench.Run),
    ("width", false, WidthBench.Run),
    ("drift", false, StreamBench.RunDrift),
    ("incidents", true, StreamBench.RunIncidents),
    ("planted", false, IncidentBench.RunSeeded),
    ("months", false, MonthBench.Run),
    ("outages", true, IncidentBench.RunReal),
    ("series", true, SeriesBench.RunLabelled),
    ("calm", false, SeriesBench.RunMadeUp),
    ("causes", true, CauseBench.Run),
    ("privacy", true, PrivacyBench.Run),
    ("fleet", true, FleetBench.Run),
    ("similarity", false, SimilarityBench.RunAccuracy),
    ("duplicates", true, SimilarityBench.RunRealData),
    ("sketching", false, SimilarityBench.RunSpeed),
    ("templates", true, EntityBench.RunTemplates),
    ("entities", false, EntityBench.RunVectors),
    ("angles", true, AngleBench.RunAccuracy),
    ("fastvoa", false, AngleBench.RunSpeed),
    ("shortlist", false, AngleBench.RunShortlist),
    ("classifier", true, ClassifierBench.Run),
    ("peers", true, PeerBench.Run),
    ("limits", true, LimitBench.Run),
];

// The build script runs the benchmarks that need PowerShell.
string[] known =
[
    .. benchmarks
        .Select(benchmark => benchmark.Name)
        .Union(
            Directory
                .GetFiles(Path.Combine(DataFolder.Checkout, "bench"), "Measure-*.ps1")
                .Select(script => Path.GetFileNameWithoutExtension(script).Split('-')[1]),
            StringComparer.OrdinalIgnoreCase
        ),
];
if (args.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark called '{unknown}'. The names are: {string.Join(", ", known)}.");
    return 2;
}

foreach (
    (string name, bool needsData, Action run) in benchmarks.Where(benchmark =>
        args.Length == 0 || args.Contains(benchmark.Name, StringComparer.OrdinalIgnoreCase)
    )
)
{
    if (needsData && !DataFolder.Exists)
    {
        Console.WriteLine($"Skipped {name}. {DataFolder.Absent}");
    }
    else
    {
        run();
    }
}

return Report.Shortfalls == 0 ? 0 : 1;
