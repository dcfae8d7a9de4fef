using System.Numerics;
using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Detection;

/// <summary>Two fields that depend on each other, with their mutual information in nats.</summary>
internal sealed record Partnership(int Column, int Partner, double Information);

/// <summary>
/// Finds, for each field, the other field that tells most about it. Among hundreds of fields a random table almost
/// never holds both of a related pair, so those pairs have to be looked for.
/// </summary>
internal static class Partners
{
    private const int Levels = 8;
    private const int MinRows = 64;
    private const int MaxFields = 1024;
    private const long ComparisonBudget = 40_000_000;

    /// <summary>The pairs whose dependence is far beyond chance.</summary>
    public static IEnumerable<Partnership> Find(float[][] columns, Predicate<int> isNumeric)
    {
        int fields = Math.Min(columns.Length, MaxFields);
        int available = columns[0].Length;
        int rows = (int)Math.Min(available, 2 * ComparisonBudget / (fields * fields));
        if (rows < MinRows)
        {
            return [];
        }

        int slices = rows < 256 ? Levels / 2 : Levels;
        byte[][] levels = Cores.Map(fields, rows, column =>
            ToLevels(EvenlySpaced(columns[column], rows), isNumeric(column), slices)
        );
        double[] entropyTerms = new double[rows + 1];
        for (int count = 1; count <= rows; count++)
        {
            entropyTerms[count] = count * PortableMath.Log(count);
        }

        double[] ownTerms = Array.ConvertAll(levels, field => SumOfTerms(field, field, entropyTerms));
        int[] freedom = Array.ConvertAll(levels, field => LevelsIn(field) - 1);
        double[][] jointTerms = Cores.Map(fields, rows * fields / 2, JointTermsWithEarlier);
        var best = new Partnership?[fields];
        for (int left = 0; left < fields; left++)
        {
            for (int right = 0; right < left && freedom[left] > 0; right++)
            {
                if (freedom[right] == 0)
                {
                    continue;
                }

                // Half the G statistic, which is chi-squared for unrelated fields.
                double evidence = jointTerms[left][right] - ownTerms[left] - ownTerms[right] + entropyTerms[rows];
                int degrees = freedom[left] * freedom[right];
                double information = (evidence - (degrees / 2.0)) / rows;
                if (2 * evidence > degrees + 16 + (6 * Math.Sqrt(2 * degrees)))
                {
                    Offer(left, right, information);
                    Offer(right, left, information);
                }
            }
        }

        return best.OfType<Partnership>();

        double[] JointTermsWithEarlier(int left)
        {
            double[] terms = new double[left];
            for (int right = 0; right < left && freedom[left] > 0; right++)
            {
                terms[right] = freedom[right] > 0 ? SumOfTerms(levels[left], levels[right], entropyTerms) : 0;
            }

            return terms;
        }

        void Offer(int column, int partner, double information)
        {
            if (information > (best[column]?.Information ?? 0))
            {
                best[column] = new(column, partner, information);
            }
        }
    }

    private static float[] EvenlySpaced(float[] values, int count)
    {
        float[] chosen = new float[count];
        for (int row = 0; row < count; row++)
        {
            chosen[row] = values[row * values.Length / count];
        }

        return chosen;
    }

    private static int LevelsIn(byte[] field)
    {
        uint seen = 0;
        foreach (byte level in field)
        {
            seen |= 1u << level;
        }

        return BitOperations.PopCount(seen);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfTerms(byte[] left, byte[] right, double[] terms)
    {
        Span<int> counts = stackalloc int[Levels * Levels];
        for (int row = 0; row < left.Length; row++)
        {
            counts[(left[row] * Levels) + right[row]]++;
        }

        double sum = 0;
        foreach (int count in counts)
        {
            sum += terms[count];
        }

        return sum;
    }

    /// <summary>
    /// A number's place among equal slices of the sample; a category's rank by frequency, with the rare ones as one.
    /// </summary>
    private static byte[] ToLevels(float[] values, bool isNumeric, int slices)
    {
        byte[] levels = new byte[values.Length];
        if (isNumeric)
        {
            int[] rows = RadixSort.OrderOf(values);
            for (int rank = 1; rank < rows.Length; rank++)
            {
                bool isTied = values[rows[rank]] == values[rows[rank - 1]];
                levels[rows[rank]] = isTied ? levels[rows[rank - 1]] : (byte)(rank * slices / rows.Length);
            }

            return levels;
        }

        int[] commonest = Frequencies.CommonestFirst(values);
        for (int rank = 0; rank < Math.Min(commonest.Length, Levels - 1); rank++)
        {
            for (int row = 0; row < values.Length; row++)
            {
                levels[row] = values[row] == values[commonest[rank]] ? (byte)(rank + 1) : levels[row];
            }
        }

        return levels;
    }
}
