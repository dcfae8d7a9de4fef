using System.Runtime.CompilerServices;

namespace Ace.Detection;

/// <summary>
/// The records that a search will return: the worst few, or all anomalies. Of equal scores the one with more
/// evidence wins, and then the earlier.
/// </summary>
internal sealed class Shortlist(int? top, TestOptions rule)
{
    private readonly PriorityQueue<Judgement, Rank> _kept = new();
    private Rank _mildest;

    /// <summary>Empties the list.</summary>
    public Judgement[] TakeWorstFirst()
    {
        var worstFirst = new Judgement[_kept.Count];
        for (int place = worstFirst.Length - 1; place >= 0; place--)
        {
            worstFirst[place] = _kept.Dequeue();
        }

        return worstFirst;
    }

    /// <summary>Whether the next record would be kept if it had this score and were no anomaly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MayWant(RawScore score) => Wants(RankOf(isAnomaly: false, score, index: long.MaxValue));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in Judgement judgement)
    {
        Rank rank = RankOf(judgement.Verdict.IsAnomaly, judgement.Verdict.RawScore, judgement.Record.Index);
        if (Wants(rank))
        {
            Add(judgement with { Record = judgement.Record.Copy() }, rank);
        }
    }

    private void Add(Judgement judgement, Rank rank)
    {
        if (_kept.Count == top)
        {
            _kept.Dequeue();
        }

        _kept.Enqueue(judgement, rank);
        _kept.TryPeek(out _, out _mildest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Wants(Rank rank)
    {
        if (top is null)
        {
            return rank.IsAnomaly;
        }

        return _kept.Count < top || (_kept.Count > 0 && rank.CompareTo(_mildest) > 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Rank RankOf(bool isAnomaly, in RawScore score, long index)
    {
        double strangeness = (rule.Alpha ?? rule.Sigma) is null ? score.Score : -score.Estimate;
        return new(isAnomaly, strangeness, score.JointChance, index);
    }

    /// <summary>
    /// Each group, and each moment of a stream, has a threshold of its own, so a score alone does not put anomalies
    /// first.
    /// </summary>
    private readonly record struct Rank(bool IsAnomaly, double Strangeness, double JointChance, long Index)
        : IComparable<Rank>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int CompareTo(Rank other)
        {
            if (IsAnomaly != other.IsAnomaly)
            {
                return IsAnomaly ? 1 : -1;
            }

            if (Strangeness != other.Strangeness)
            {
                return Strangeness.CompareTo(other.Strangeness);
            }

            return JointChance != other.JointChance
                ? other.JointChance.CompareTo(JointChance)
                : other.Index.CompareTo(Index);
        }
    }
}
