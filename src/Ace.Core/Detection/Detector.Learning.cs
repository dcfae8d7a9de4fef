using System.Runtime.CompilerServices;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

// Learning and forgetting records one at a time, through the warm-up and after it.
public sealed partial class Detector
{
    /// <summary>
    /// Learns a record, or its signature. After warm-up, and without groups or a shingle, this allocates nothing.
    /// </summary>
    /// <exception cref="RecordException">The record cannot be used.</exception>
    /// <exception cref="ModelException">This is a private copy.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogRecord record)
    {
        ArgumentNullException.ThrowIfNull(record);
        RequireLearner();
        lock (Gate)
        {
            Observation seen = _context?.Observe(record, learns: true) ?? new(record);
            Learn(seen, hold: false);
            _context?.Pass(record, seen.Group, isLearned: true);
        }
    }

    /// <summary>Forgets a record that was learned.</summary>
    /// <exception cref="RecordException">The record cannot be used, or was not learned.</exception>
    /// <exception cref="ModelException">
    /// The detector forgets by itself, has a shingle, or is a private copy.
    /// </exception>
    public void Remove(LogRecord record)
    {
        ArgumentNullException.ThrowIfNull(record);
        RequireRemover();
        lock (Gate)
        {
            Observation seen = _context?.Observe(record, learns: true) ?? new(record);
            _settled?.Remove(seen);
            _warmUp?.Remove(seen);
        }
    }

    /// <summary>
    /// Says that many more records are likely to be added. Until anything else is asked, another core may count them,
    /// which takes a few MiB more.
    /// </summary>
    internal void ExpectMany()
    {
        lock (Gate)
        {
            _warmUp?.ExpectsMany = true;
            _settled?.CountAside();
        }
    }

    /// <summary>Counts whatever is waiting, and lets go of the memory that <see cref="ExpectMany"/> took.</summary>
    internal void CatchUp()
    {
        lock (Gate)
        {
            _warmUp?.ExpectsMany = false;
            _settled?.Flush();
        }
    }

    internal void RequireLearner()
    {
        if (Privacy is not null)
        {
            throw ModelException.Unsupported(
                "A private copy cannot learn or forget: a record added now would have no noise. "
                    + "Teach the original, and protect it again."
            );
        }
    }

    internal void RequireRemover()
    {
        RequireLearner();
        if (Options.Forgets || Options.Shingle > 1)
        {
            throw ModelException.Unsupported(
                "Records cannot be removed from a detector with -HalfLife, -Window or -Shingle: "
                    + "what is left of a record there depends on those that came after it."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn(in Observation seen, bool hold)
    {
        if (seen.Record.Layout.IsSignature)
        {
            Signature.Parse(seen.Record, Current?.Space);
            EndWarmUp().Learn(seen, hold);
        }
        else if (seen.IsShort)
        {
            return;
        }
        else if (_settled is { } baselines)
        {
            if (baselines.Learn(seen, hold) is { } fault)
            {
                throw fault;
            }

            _warnings.NoteUnknown(baselines.Space.Schema, seen.Record);
        }
        else
        {
            _warmUp!.Add(seen, hold);
            if (_warmUp.Count >= Milestones.SettledAt && Current is not null)
            {
                EndWarmUp();
            }
        }

        Notify((Options.IsPlain ? _settled : Current)?.Notice);
    }

    /// <summary>Ends warm-up, if it has not ended: fields, scales and hashes stay as they are now.</summary>
    private BaselineSet EndWarmUp()
    {
        if (_warmUp is not null)
        {
            BaselineSet baselines = _warmUp.Baselines ?? throw Schema.NothingToUse();
            _warnings.Add([.. Schema.Warnings, .. _warmUp.LateFaults]);
            SettleOn(baselines);
        }

        return _settled!;
    }

    private void SettleOn(BaselineSet baselines)
    {
        _settled = baselines;
        _warmUp = null;
    }
}
