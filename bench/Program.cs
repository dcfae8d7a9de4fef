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
    ("memory", false, MemoryBench.Run),
    ("drift", false, StreamBench.RunDrift),
    ("incidents", true, StreamBench.RunIncidents),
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
    ("classifier", true, ClassifierBench.Run),
    ("peers", true, PeerBench.Run),
    ("limits", true, LimitBench.Run),
];

foreach ((string name, bool needsData, Action run) in benchmarks.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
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
