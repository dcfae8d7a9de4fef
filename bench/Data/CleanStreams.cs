using System.Globalization;
using Ace.Common;
using Ace.Records;

namespace Ace.Bench.Data;

/// <summary>Stationary streams with no anomalies in them, in the shapes that logs have.</summary>
internal static class CleanStreams
{
    public static IReadOnlyDictionary<string, Func<SeededRandom, FieldValue[]>> Shapes { get; } =
        new Dictionary<string, Func<SeededRandom, FieldValue[]>>
        {
            ["1 normal"] = random => Repeat(1, random.NextGaussian),
            ["2 normal"] = random => Repeat(2, random.NextGaussian),
            ["10 normal"] = random => Repeat(10, random.NextGaussian),
            ["100 normal"] = random => Repeat(100, random.NextGaussian),
            ["5 uniform"] = random => Repeat(5, random.NextDouble),
            ["5 log-normal"] = random => Repeat(5, () => Math.Exp(random.NextGaussian())),
            ["3 Pareto"] = random => Repeat(3, () => Math.Pow(1 - random.NextDouble(), -1 / 1.5)),
            ["6 small counts"] = random => Repeat(6, () => Math.Floor(-0.4 * Math.Log(1 - random.NextDouble()))),
            ["10 mostly zero"] = random =>
                Repeat(10, () => random.NextDouble() < 0.95 ? 0 : Math.Exp(3 + random.NextGaussian())),
            ["20 correlated"] = random =>
                random.NextGaussian() is var load ? Repeat(20, () => load + (0.3 * random.NextGaussian())) : [],
            ["1 category"] = random => [Pick(random, ("ok", 0.9), ("retry", 0.09), ("failed", 0.01))],
            ["requests"] = Request,
        };

    public static LogRecord[] Generate(Func<SeededRandom, FieldValue[]> shape, int count, long seed)
    {
        SeededRandom random = new(seed);
        RecordLayout? layout = null;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                {
                    FieldValue[] values = shape(random);
                    LogRecord record = new(
                        layout ??= new([
                            .. values.Select((_, i) => string.Create(CultureInfo.InvariantCulture, $"F{i}")),
                        ])
                    )
                    {
                        Index = index,
                    };
                    values.CopyTo(record.Values);
                    return record;
                }),
        ];
    }

    private static FieldValue[] Repeat(int fields, Func<double> draw) =>
        [.. Enumerable.Range(0, fields).Select(_ => (FieldValue)draw())];

    private static FieldValue[] Request(SeededRandom random)
    {
        string path = Pick(random, ("/home", 0.5), ("/search", 0.3), ("/cart", 0.18), ("/export", 0.02));
        return
        [
            path,
            Pick(random, ("GET", 0.85), ("POST", 0.14), ("DELETE", 0.01)),
            Pick(random, ("ok", 0.95), ("missing", 0.04), ("failed", 0.01)),
            $"user-{(char)('a' + (int)(26 * Math.Pow(random.NextDouble(), 3)))}{(char)('a' + random.Next(26))}",
            Math.Round((path == "/export" ? 900 : 40) * Math.Exp(0.4 * random.NextGaussian())),
            random.NextDouble() < 0.02 ? double.NaN : Math.Round(2000 * Math.Exp(random.NextGaussian())),
        ];
    }

    private static string Pick(SeededRandom random, params (string Value, double Share)[] choices)
    {
        double left = random.NextDouble();
        return choices.FirstOrDefault(choice => (left -= choice.Share) < 0, choices[0]).Value;
    }
}
