using Ace.Common;

namespace Ace.Tests;

/// <summary>What stands in for .NET's sorting and dictionaries on a first call's path, beside those.</summary>
public class SortingAndCountingTests
{
    private static readonly double[] s_extremes =
    [
        0,
        -0.0,
        double.Epsilon,
        -1e300,
        double.PositiveInfinity,
        double.NegativeInfinity,
    ];

    [Fact]
    public void Numbers_are_sorted_as_a_stable_sort_does()
    {
        SeededRandom random = new(1);
        for (int length = 0; length < 300; length++)
        {
            double[] doubles = [.. Enumerable.Range(0, length).Select(_ => Draw(length % 3))];
            float[] floats = Array.ConvertAll(doubles, value => (float)value);

            Assert.Equal(Enumerable.Range(0, length).OrderBy(place => doubles[place]), RadixSort.OrderOf(doubles));
            Assert.Equal(Enumerable.Range(0, length).OrderBy(place => floats[place]), RadixSort.OrderOf(floats));
            double[] sortedDoubles = [.. doubles];
            float[] sortedFloats = [.. floats];
            RadixSort.Sort(sortedDoubles);
            RadixSort.Sort(sortedFloats);
            Assert.Equal(doubles.Order(), sortedDoubles);
            Assert.Equal(floats.Order(), sortedFloats);
        }

        double Draw(int kind) =>
            kind switch
            {
                0 => random.Next(4),
                1 => random.NextGaussian() * Math.Exp(9 * random.NextGaussian()),
                _ => s_extremes[random.Next(s_extremes.Length)],
            };
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    [InlineData(900)]
    public void A_count_table_holds_what_a_dictionary_does(int keys)
    {
        SeededRandom random = new(keys);
        int[] all = [0, .. Enumerable.Range(1, keys - 1).Select(_ => (int)random.NextBits())];
        CountTable table = new();
        Dictionary<int, long> plain = [];
        for (int step = 0; step < 20_000; step++)
        {
            int key = all[random.Next(keys)];
            Assert.Equal(plain.GetValueOrDefault(key), table[key]);

            plain[key] = random.Next(3);
            table[key] = plain[key];
        }

        (int, long)[] expected = [.. plain.Where(entry => entry.Value > 0).Select(entry => (entry.Key, entry.Value))];
        Assert.Equal(expected.Order(), table.Entries().Order());
        Assert.Equal(expected.Length, table.Count);
    }

    [Fact]
    public void The_commonest_value_comes_first_and_of_equals_the_earlier() =>
        Assert.Equal([2, 0, 1, 7], Frequencies.CommonestFirst([5, 9, 7, float.NaN, 7, 9, 5, 1, 7]));

    [Theory]
    [InlineData(1)]
    [InlineData(1_000_000)]
    public void Shared_work_keeps_its_order_and_throws_its_own_fault(int valuesEach)
    {
        Assert.Equal(Enumerable.Range(0, 500).Select(i => i * i), Cores.Map(500, valuesEach, i => i * i));
        Assert.Throws<InvalidDataException>(() =>
            Cores.Map(500, valuesEach, i => i == 77 ? throw new InvalidDataException() : i)
        );
    }
}
