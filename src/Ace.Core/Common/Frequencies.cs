namespace Ace.Common;

/// <summary>The different values in a sample, by how often they occur.</summary>
internal static class Frequencies
{
    /// <summary>
    /// For each value that is not NaN, the place where it first occurs. The commonest comes first, and of equals the
    /// earlier.
    /// </summary>
    public static int[] CommonestFirst(float[] values)
    {
        CountTable counts = new();
        List<int> firsts = [];
        for (int place = 0; place < values.Length; place++)
        {
            if (!float.IsNaN(values[place]) && counts[KeyOf(values[place])]++ == 0)
            {
                firsts.Add(place);
            }
        }

        float[] rarities = new float[firsts.Count];
        for (int i = 0; i < rarities.Length; i++)
        {
            rarities[i] = -counts[KeyOf(values[firsts[i]])];
        }

        return Array.ConvertAll(RadixSort.OrderOf(rarities), i => firsts[i]);
    }

    private static int KeyOf(float value) => BitConverter.SingleToInt32Bits(value);
}
