using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// How a wide detector of the default size stays within 4 MiB. Every field needs its checks, so the counters, the
/// samples, the pairs and the lists of categories give way. Past about 1,000 fields they can give no more.
/// </summary>
/// <param name="Bits">The paper's K.</param>
/// <param name="SampleSize">The points in each of the two samples.</param>
/// <param name="Checks">Limits on the checks.</param>
internal sealed record Footprint(int Bits, int SampleSize, CheckLimits Checks)
{
    private const int MaxFieldsAtFullSize = 50;
    private const int MinBits = 12;
    private const int MinSample = 128;
    private const int MaxPairs = 128;

    // Counters are given up before a sample falls below this.
    private const int AmpleSample = 1500;

    // Leaves room for a twin's reference, and for what does not grow with the fields.
    private const int Budget = (4 << 20) - 350_000;
    private const int BudgetOfValues = 900_000;

    // As measured, without the samples and the listed values.
    private const int BytesPerNumber = 1850;
    private const int BytesPerCategory = 1750;
    private const int BytesPerPair = 2200;
    private const int BytesPerValue = 28;

    // The sizes that a dictionary grows through.
    private static readonly int[] s_listSizes = [17, 37, 89, 197, 431, 919, 1931, 4049];

    /// <summary>Whether samples of this size are too small to fit the tails of so many fields.</summary>
    public static bool IsScant(int? sampleSize) => sampleSize < AmpleSample;

    /// <summary>Null where the detector keeps its full size.</summary>
    public static Footprint? For(DetectorOptions options, Schema schema)
    {
        int width = schema.Columns.Length;
        if (width <= MaxFieldsAtFullSize || !options.ShrinksWhenWide)
        {
            return null;
        }

        int categories = schema.Columns.Count(field => !field.IsNumeric);
        int lists = categories + Math.Min(categories, MaxPairs);
        int values = s_listSizes.LastOrDefault(size => BytesOfLists(size) <= BudgetOfValues, s_listSizes[0]);
        long ofChecks =
            (BytesPerNumber * (width - categories))
            + (BytesPerCategory * categories)
            + (BytesPerPair * Math.Min(width, MaxPairs))
            + BytesOfLists(values);
        int bits = options.BitCount;
        while (bits > MinBits && SampleBeside(bits) < AmpleSample)
        {
            bits--;
        }

        int sampleSize = (int)Math.Clamp(SampleBeside(bits), MinSample, PointSample.CapacityFor(width));
        return new(bits, sampleSize, new(MaxPairs, values));

        long BytesOfLists(int size) => (long)lists * size * BytesPerValue;

        long SampleBeside(int counterBits)
        {
            long ofCounters = (long)options.TableCount * sizeof(ushort) << counterBits;
            return (Budget - ofChecks - ofCounters) / (2 * sizeof(float) * width);
        }
    }
}
