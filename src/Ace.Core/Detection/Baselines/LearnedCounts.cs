using Ace.Common;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// All that is counted of the learned points: the count arrays, the checks on fields, and an even sample.
/// </summary>
internal sealed class LearnedCounts
{
    private static readonly Section s_section = new("CNTS", Version: 1);

    private LearnedCounts(PointHasher hasher, CountArrays counts, FieldEvidence? evidence, PointSample sample)
    {
        Hasher = hasher;
        Counts = counts;
        Evidence = evidence;
        Sample = sample;
    }

    public PointHasher Hasher { get; }

    public CountArrays Counts { get; }

    public FieldEvidence? Evidence { get; }

    public PointSample Sample { get; }

    /// <summary>The points that have come and gone. It only grows, so it also numbers the random draws.</summary>
    public long Changes { get; private set; }

    /// <summary>It knows buckets and no values, as with signatures and private copies.</summary>
    public bool IsHashOnly => Hasher is PrehashedHasher;

    public long SizeInBytes => Counts.SizeInBytes + Sample.SizeInBytes + (Evidence?.SizeInBytes ?? 0);

    /// <summary>The tables and then the checks, each of which a thread may update by itself.</summary>
    private int Parts => Counts.TableCount + (Evidence?.Checks.Length ?? 0);

    public static LearnedCounts Empty(FeatureSpace space) =>
        new(
            space.Hasher,
            new(space.Hasher.Bits, space.Hasher.TableCount),
            space.NewEvidence(),
            space.NewSample(space.Hasher)
        );

    /// <summary>These counts, with these points as the sample, and no values.</summary>
    public static LearnedCounts HashOnly(
        FeatureSpace space,
        CountArrays counts,
        PointSample points,
        PointHasher pointHasher
    ) => new(space.Prehashed, counts, null, space.ToBuckets(points, pointHasher, space.NewSample(space.Prehashed)));

    public static LearnedCounts Read(ModelReader reader, FeatureSpace space)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        PointHasher hasher = reader.Flag() ? space.Prehashed : space.Hasher;
        var counts = CountArrays.Read(reader, hasher.Bits, hasher.TableCount);
        FieldEvidence? evidence = hasher == space.Hasher ? space.NewEvidence() : null;
        PointSample sample = space.NewSample(hasher).Read(reader);
        LearnedCounts learned = new(hasher, counts, evidence, sample) { Changes = reader.Count() };
        foreach (FieldCheck check in evidence?.Checks ?? [])
        {
            check.ReadCounts(reader);
        }

        // Only a plain detector can do without values, and only counts without values can have noise.
        ModelReader.Require(learned.IsHashOnly ? space.Options.IsPlain : !counts.IsNoisy);
        return learned;
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Flag(IsHashOnly);
        Counts.Write(writer);
        Sample.Write(writer);
        writer.Integer(Changes);
        foreach (FieldCheck check in Evidence?.Checks ?? [])
        {
            check.WriteCounts(writer);
        }
    }

    /// <summary>Counts a hashed block.</summary>
    public void Add(PointBlock block)
    {
        UpdateAll(block, 1);
        Admit(block);
    }

    /// <summary>Counts hashed blocks on several cores.</summary>
    public void Add(ArraySegment<PointBlock> blocks, ParallelOptions cores)
    {
        // Part -1 is the sample and the totals.
        Cores.For(-1, Parts, cores, part =>
        {
            foreach (PointBlock block in blocks)
            {
                if (part < 0)
                {
                    Admit(block);
                }
                else
                {
                    Update(part, block, 1);
                }
            }
        });
    }

    /// <summary>Counts many points on all cores, where there are no checks on fields.</summary>
    /// <param name="buckets">Their buckets, among others.</param>
    /// <param name="first">The number of the first.</param>
    /// <param name="count">The points.</param>
    /// <param name="load">Gives a block of only the point with a number, for the sample.</param>
    public void Add(KeptBuckets buckets, int first, int count, Func<int, PointBlock> load)
    {
        Cores.For(-1, Counts.TableCount, Cores.All, table =>
        {
            if (table < 0)
            {
                Sample.Offer(count, point => load(first + point), Counts.Total, Changes);
            }
            else
            {
                Counts.AddMany(buckets.In(table).Slice(first, count), table);
            }
        });
        Counts.Total += count;
        Changes += count;
    }

    /// <summary>
    /// Counts a hashed block in one thread's share, as far as the order of the points does not matter. The rest is for
    /// <see cref="AddInOrder"/>.
    /// </summary>
    public void AddToShare(PointBlock block)
    {
        for (int table = 0; table < Counts.TableCount; table++)
        {
            Counts.Update(block, table, 1);
        }

        UpdateChecks(block, dependsOnOrder: false);
    }

    /// <summary>Counts what <see cref="AddToShare"/> leaves. The block need not be hashed.</summary>
    public void AddInOrder(PointBlock block)
    {
        UpdateChecks(block, dependsOnOrder: true);
        Admit(block);
    }

    public void AbsorbShare(LearnedCounts share)
    {
        Counts.Absorb(share.Counts);
        for (int check = 0; check < Evidence?.Checks.Length; check++)
        {
            if (!Evidence.Checks[check].DependsOnOrder)
            {
                Evidence.Checks[check].Absorb(share.Evidence!.Checks[check]);
            }
        }
    }

    /// <summary>
    /// Takes the block's one hashed point out of the counts, unless they show that it is not there. Gives the most
    /// copies that there were.
    /// </summary>
    public long Subtract(PointBlock block)
    {
        long copies = Counts.Total;
        for (int table = 0; table < Counts.TableCount; table++)
        {
            copies = Math.Min(copies, Counts[table, block.Table(table)[0]]);
        }

        if (copies > 0)
        {
            UpdateAll(block, -1);
            Counts.Total--;
            Changes++;
        }

        return copies;
    }

    public void Fade(in Fading fading)
    {
        long before = Counts.Total;
        Counts.Fade(fading.For(0));
        for (int check = 0; check < Evidence?.Checks.Length; check++)
        {
            Evidence.Checks[check].Fade(fading.For(check + 1));
        }

        Sample.Thin(Counts.Total, Changes);
        Changes += before - Counts.Total;
    }

    public void Absorb(LearnedCounts other)
    {
        // A private copy's sample is the public reference, which stands for none of its records.
        if (!Counts.IsNoisy)
        {
            Sample.Absorb(other.Sample, Counts.Total, other.Counts.Total);
        }

        Counts.Absorb(other.Counts);
        for (int check = 0; check < Evidence?.Checks.Length; check++)
        {
            Evidence.Checks[check].Absorb(other.Evidence!.Checks[check]);
        }

        Changes += other.Changes;
    }

    private void UpdateChecks(PointBlock block, bool dependsOnOrder)
    {
        foreach (FieldCheck check in Evidence?.Checks ?? [])
        {
            if (check.DependsOnOrder == dependsOnOrder)
            {
                check.Update(block, 1);
            }
        }
    }

    private void UpdateAll(PointBlock block, int change)
    {
        int parts = Parts;
        for (int part = 0; part < parts; part++)
        {
            Update(part, block, change);
        }
    }

    private void Update(int part, PointBlock block, int change)
    {
        if (part < Counts.TableCount)
        {
            Counts.Update(block, part, change);
        }
        else
        {
            Evidence!.Checks[part - Counts.TableCount].Update(block, change);
        }
    }

    private void Admit(PointBlock block)
    {
        Sample.Offer(block, Counts.Total, Changes);
        Counts.Total += block.Count;
        Changes += block.Count;
    }
}
