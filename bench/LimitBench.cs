using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Simd;

namespace Ace.Bench;

/// <summary>Each hot path as a share of what the machine can do.</summary>
internal static class LimitBench
{
    private const int Sums = 10,
        Steps = 2_000_000,
        Blocks = 400;

    public static void Run()
    {
        Report.Heading($"Beside the machine's limits, with {Kernels.Best.Name}");
        Array.ForEach([9, 27, 128], CompareHashing);
        CompareRealRows("ALOI", NumberTable.Read("tabular/ALOI.csv.gz"));
        CompareRealRows("statlog-shuttle", NumberTable.Read("papers/statlog-shuttle.csv.gz"));
        CompareCounters();
        CompareCores();
    }

    /// <summary>Work that shares nothing. A virtual machine's cores may serve others too, so two need not do it twice as fast as one.</summary>
    public static void RunBareLoop(int cores) =>
        Parallel.For(0, 48, new() { MaxDegreeOfParallelism = cores }, _ => MultiplyAndAdd());

    private static void CompareHashing(int dimensions)
    {
        SrpHasher hasher = new(dimensions, new() { HashFamily = HashFamily.Srp, KeepsFirstMethods = true });
        PointBlock block = ScatteredPoints(hasher);
        long peakWork = 0;
        double[] seconds = Timing.Medians(
            15,
            () => Array.ForEach(new int[Blocks], _ => hasher.Hash(block, Kernels.Best)),
            () => peakWork = MultiplyAndAdd()
        );

        // Only the K * L projections that are used count, and not those that pad a group.
        double rate = (double)Blocks * block.Count * dimensions * hasher.Bits * hasher.TableCount / seconds[0],
            peak = peakWork / seconds[1];
        Report.Target(
            $"Srp hashing, {dimensions} dimensions",
            $"{rate / peak:0%}",
            $"{rate / 1e9:0} of {peak / 1e9:0} billion multiply-adds a second",
            "60%",
            rate >= 0.6 * peak
        );
    }

    // Boxes settle no signs for points that lie in all directions, so those show what the sums alone take.
    private static void CompareRealRows(string name, NumberTable table)
    {
        SrpHasher hasher = new(table.Width, new() { HashFamily = HashFamily.Srp });
        int[] columns = [.. Enumerable.Range(0, table.Width)];
        PointBlock scattered = ScatteredPoints(hasher);
        PointBlock real = hasher.NewBlock(PointBlock.FullSize, table.Width);
        double[][] parts = [.. table.Values.Chunk(PointBlock.FullSize * table.Width)];
        double[] seconds = Timing.Medians(15, () => HashAfterLoading(real), () => HashAfterLoading(scattered));
        Report.Line($"Srp hashing, {name}", $"{seconds[1] / seconds[0]:0.0} times", "as fast as scattered points");

        void HashAfterLoading(PointBlock block)
        {
            foreach (double[] rows in parts)
            {
                hasher.Load(rows, table.Width, columns, real);
                hasher.Hash(block, Kernels.Best);
            }
        }
    }

    private static PointBlock ScatteredPoints(SrpHasher hasher)
    {
        PointBlock block = hasher.NewBlock(PointBlock.FullSize, hasher.Width);
        SeededRandom random = new(1);
        while (block.Count < PointBlock.FullSize)
        {
            block.Append([.. Enumerable.Range(0, hasher.Width).Select(_ => (float)random.NextGaussian())]);
        }

        return block;
    }

    private static void CompareCounters()
    {
        const int Bits = 14,
            Tables = 64;
        SeededRandom random = new(1);
        PointBlock[] blocks =
        [
            .. Enumerable
                .Range(0, 50)
                .Select(_ => new PointBlock(0, 0, 0, Tables, PointBlock.FullSize) { Count = PointBlock.FullSize }),
        ];
        Array.ForEach(blocks, block =>
            block.Buckets.Select(_ => random.Next(1 << Bits)).ToArray().CopyTo(block.Buckets, 0)
        );
        int[] places =
        [
            .. blocks.SelectMany(block => block.Buckets.Select((bucket, i) => ((i / block.Stride) << Bits) + bucket)),
        ];
        (CountArrays counts, ushort[] table) = (new(Bits, Tables), new ushort[Tables << Bits]);
        double[] seconds = Timing.Medians(
            101,
            () => Increment(table, places),
            () =>
                Array.ForEach(blocks, block =>
                    Enumerable.Range(0, Tables).ToList().ForEach(table => counts.Update(block, table, 1))
                ),
            () => Array.ForEach(blocks, block => counts.Measure(block, ownCount: 0))
        );
        foreach ((string name, double time) in ((string, double)[])[("counting", seconds[1]), ("scoring", seconds[2])])
        {
            Report.Line(
                $"{name}, random buckets",
                $"{seconds[0] / time:0%}",
                $"{1e9 * time / places.Length:0.00} ns a counter; a bare increment {1e9 * seconds[0] / places.Length:0.00}"
            );
        }
    }

    private static void CompareCores()
    {
        var table = NumberTable.Read("network/kdd99.csv.gz");
        int all = Environment.ProcessorCount;
        foreach (HashFamily family in (HashFamily[])[HashFamily.Grid, HashFamily.Srp])
        {
            double[] seconds = Timing.InTurns(
                7,
                () => TimeOn(1, family),
                () => TimeOn(all, family),
                () => TimeBareLoop(1),
                () => TimeBareLoop(all)
            );
            Report.Target(
                $"{family} on {all} cores, kdd99",
                $"{seconds[0] / seconds[1]:0.00} times",
                $"{seconds[1]:0.000} s; on one {seconds[0]:0.000}",
                "1.7",
                seconds[0] >= 1.7 * seconds[1]
            );
            Report.Line("  a loop that shares nothing", $"{seconds[2] / seconds[3]:0.00} times");
        }

        static double TimeBareLoop(int cores) => Timing.Medians(3, () => RunBareLoop(cores))[0];

        double TimeOn(int cores, HashFamily family)
        {
            Cores.All.MaxDegreeOfParallelism = cores;
            return PeerBench.Time(table, family, 3);
        }
    }

    private static long MultiplyAndAdd() =>
        Kernels.Best.Name switch
        {
            "AVX-512" => MultiplyAndAdd<Lanes512, Vector512<float>>(out _),
            "AVX2" => MultiplyAndAdd<Lanes256, Vector256<float>>(out _),
            _ => MultiplyAndAdd<Lanes128, Vector128<float>>(out _),
        };

    // Enough independent sums to hide the latency of two units, and nothing else in the loop. The result keeps them from being optimised away.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static long MultiplyAndAdd<TLanes, TVector>(out TVector result)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        TVector x = TLanes.Broadcast(1e-3f * Environment.ProcessorCount),
            a = x,
            b = x,
            c = x,
            d = x,
            e = x,
            f = x,
            g = x,
            h = x,
            i = x,
            j = x;
        for (int step = 0; step < Steps; step++)
        {
            (a, b, c) = (
                TLanes.FusedMultiplyAdd(x, x, a),
                TLanes.FusedMultiplyAdd(x, x, b),
                TLanes.FusedMultiplyAdd(x, x, c)
            );
            (d, e, f) = (
                TLanes.FusedMultiplyAdd(x, x, d),
                TLanes.FusedMultiplyAdd(x, x, e),
                TLanes.FusedMultiplyAdd(x, x, f)
            );
            (g, h) = (TLanes.FusedMultiplyAdd(x, x, g), TLanes.FusedMultiplyAdd(x, x, h));
            (i, j) = (TLanes.FusedMultiplyAdd(x, x, i), TLanes.FusedMultiplyAdd(x, x, j));
        }

        result = TLanes.Xor(
            TLanes.Xor(TLanes.Xor(a, b), TLanes.Xor(c, d)),
            TLanes.Xor(TLanes.Xor(TLanes.Xor(e, f), TLanes.Xor(g, h)), TLanes.Xor(i, j))
        );
        return (long)Steps * Sums * TLanes.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Increment(ushort[] table, int[] places)
    {
        foreach (int place in places)
        {
            table[place]++;
        }
    }
}
