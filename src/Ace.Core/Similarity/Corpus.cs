using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ace.Common;

namespace Ace.Similarity;

/// <summary>
/// The different inputs of a search, and which of them are worth comparing. Equal inputs are one member, with copies.
/// </summary>
internal abstract class Corpus
{
    /// <summary>
    /// For each member, the places of its copies in the input. Members are in order of first appearance.
    /// </summary>
    public List<int>[] Copies { get; private init; } = [];

    /// <summary>For each band and member, the last earlier member in the same bucket, or -1.</summary>
    public int[][] Earlier { get; private set; } = [];

    /// <summary>The candidates among members whose buckets were too full to link, if there are any.</summary>
    public PrefixIndex? Crowd { get; private set; }

    public abstract bool IsExact { get; }

    /// <summary>Empty sets are left out.</summary>
    public static Corpus OfSets(IReadOnlyList<ulong[]> sets, double threshold, long seed, ParallelOptions parallel)
    {
        List<int>[] copies = Distinct(sets, SetComparer.Instance, set => set.Length > 0);
        Sets corpus = new([.. copies.Select(places => sets[places[0]])], threshold, seed) { Copies = copies };
        corpus.Band(threshold, parallel);
        return corpus;
    }

    /// <summary>
    /// At the threshold a third of a sketch's bits differ, and between strangers half, which is too close for banding.
    /// So all are in one bucket.
    /// </summary>
    public static Corpus OfSketches(IReadOnlyList<OddSketch?> sketches)
    {
        List<int>[] copies = Distinct(sketches, EqualityComparer<OddSketch?>.Default, sketch => sketch?.ItemCount > 0);
        return new Sketches([.. copies.Select(places => sketches[places[0]]!)])
        {
            Copies = copies,
            Earlier =
            [
                [.. Enumerable.Range(-1, copies.Length)],
            ],
        };
    }

    /// <summary>The similarity of two members, or 0 where it is plainly below the threshold.</summary>
    public abstract double Similarity(int left, int right);

    private static List<int>[] Distinct<T>(
        IReadOnlyList<T> inputs,
        IEqualityComparer<T> comparer,
        Func<T, bool> isWanted
    ) =>
        [
            .. Enumerable
                .Range(0, inputs.Count)
                .Where(place => isWanted(inputs[place]))
                .GroupBy(place => inputs[place], comparer)
                .Select(places => places.ToList()),
        ];

    private sealed class Sketches(OddSketch[] sketches) : Corpus
    {
        private readonly ulong[] _words = [.. sketches.SelectMany(sketch => sketch.Words)];
        private readonly int _length = sketches.FirstOrDefault()?.Words.Length ?? 0;
        private readonly Estimator? _estimator = sketches.Length == 0 ? null : new(sketches[0].Shape);

        public override bool IsExact => false;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double Similarity(int left, int right)
        {
            int odd = Estimator.OddBits(
                _words.AsSpan(left * _length, _length),
                _words.AsSpan(right * _length, _length)
            );
            return odd < _estimator!.Saturation
                ? _estimator.Similarity(odd, sketches[left].ItemCount, sketches[right].ItemCount)
                : 0;
        }
    }

    private sealed class Sets : Corpus
    {
        private const int Words = SketchOptions.DefaultBits / 64;
        private const int MembersPerTask = 256;

        private readonly ulong[][] _sets;
        private readonly ulong[] _words;
        private readonly SketchShape _shape;
        private readonly Banding _banding;
        private readonly int _mostOddBits;

        public Sets(ulong[][] sets, double threshold, long seed)
        {
            _sets = sets;
            _words = new ulong[sets.Length * Words];

            // Above 0.9 more hashes would cost time, and the exact check makes up for them.
            _shape = SketchShape.Of(new() { Threshold = Math.Min(threshold, 0.9), Seed = seed }, isText: false);
            _banding = Banding.For(threshold, _shape.Slots);
            _mostOddBits = new Estimator(_shape).MostOddBits(Math.Max(1 - threshold, 0.02));
        }

        public override bool IsExact => true;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double Similarity(int left, int right)
        {
            int odd = Estimator.OddBits(_words.AsSpan(left * Words, Words), _words.AsSpan(right * Words, Words));
            if (odd > _mostOddBits)
            {
                return 0;
            }

            return SortedSets.Jaccard(_sets[left], _sets[right]);
        }

        public void Band(double threshold, ParallelOptions parallel)
        {
            int[][] bands = [.. Enumerable.Range(0, _banding.Bands).Select(_ => new int[_sets.Length])];
            Parallel.For(
                0,
                (_sets.Length + MembersPerTask - 1) / MembersPerTask,
                parallel,
                () => new Sketcher(_shape, _banding.Bands * _banding.Rows),
                (task, _, sketcher) =>
                {
                    int end = Math.Min(_sets.Length, (task + 1) * MembersPerTask);
                    for (int member = task * MembersPerTask; member < end; member++)
                    {
                        sketcher.Sketch(_sets[member], _words.AsSpan(member * Words, Words));
                        _banding.WriteKeys(sketcher.MinHashes, bands, member);
                    }

                    return sketcher;
                },
                _ => { }
            );
            bool[] isCrowded = new bool[_sets.Length];
            Parallel.ForEach(bands, parallel, band => Banding.KeysToLinks(band, isCrowded));
            Earlier = bands;
            Crowd = isCrowded.Contains(true) ? new(_sets, isCrowded, threshold, parallel) : null;
        }
    }

    private sealed class SetComparer : IEqualityComparer<ulong[]>
    {
        public static SetComparer Instance { get; } = new();

        public bool Equals(ulong[]? x, ulong[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(ulong[] set)
        {
            HashCode hash = default;
            hash.AddBytes(MemoryMarshal.AsBytes(set.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
