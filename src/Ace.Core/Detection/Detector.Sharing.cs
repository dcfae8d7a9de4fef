using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

// What lets a detector leave its process: twins, merging, private copies and signatures.
public sealed partial class Detector
{
    private const string HowToMakeTwins =
        "Only twins can be merged: teach one detector some typical records, "
        + "and make the others from it with New-AceDetector -Like.";

    private SecureNoise? _noise;
    private (PrivacyBudget? Budget, double Deviation) _lastSigned;

    private Detector(BaselineSet settled)
        : this(settled.Space.Options) => SettleOn(settled);

    /// <summary>What a private copy promises. Null for any other detector.</summary>
    public PrivacyBudget? Privacy { get; private set; }

    /// <summary>
    /// For a twin, of which a private copy may be made: its fields by name. Null for any other detector.
    /// </summary>
    internal IReadOnlyDictionary<string, Field>? BorrowedFields
    {
        get
        {
            if (!Options.IsPlain || SettledSpace is not { Reference: not null } space)
            {
                return null;
            }

            IEnumerable<Field> fields = space.Schema.Columns.DistinctBy(column => column.Name);
            return fields.ToDictionary(kept => kept.Name, StringComparer.OrdinalIgnoreCase);
        }
    }

    private bool IsUntaught => _warmUp is { Count: 0 };

    /// <summary>
    /// An empty detector with the same fields, scales and hashes, so that the two can be merged. This one's warm-up
    /// ends, or its own would go on changing.
    /// </summary>
    /// <exception cref="ModelException">It has learned too little to have scales.</exception>
    public Detector CreateTwin()
    {
        lock (Gate)
        {
            RequireScales();
            if (IsUntaught)
            {
                return new(Options);
            }

            BaselineSet baselines = Usable().Flush();
            FeatureSpace space = EndWarmUp().Space.ForTwin(Options.IsPlain ? baselines.Ungrouped : null);
            return new(BaselineSet.Empty(space).Calibrate());
        }
    }

    /// <summary>
    /// A differentially private copy, which can be tested against and merged with other private copies. With no delta,
    /// every counter gets discrete Laplace noise of scale L / epsilon; with one, Gaussian noise. Each copy spends the
    /// budget again.
    /// </summary>
    /// <exception cref="ModelException">
    /// The detector holds more of its records than counts, and that cannot be left out.
    /// </exception>
    public Detector Protect(PrivacyBudget budget)
    {
        ArgumentNullException.ThrowIfNull(budget);
        lock (Gate)
        {
            Signature.RequirePlain(Options, "A private copy");
            if (Privacy is not null)
            {
                throw ModelException.Unsupported("It is a private copy already.");
            }

            return new(PrivateCopy.Of(Usable(), budget)) { Privacy = budget };
        }
    }

    /// <summary>
    /// A record of the buckets alone, which this detector and its twins take in place of the record. Warm-up ends, as
    /// with <see cref="CreateTwin"/>. Without a budget it is not private: whoever can guess the record can confirm the
    /// guess.
    /// </summary>
    /// <exception cref="RecordException">The record cannot be used.</exception>
    /// <exception cref="ModelException">The detector cannot make signatures, or not private ones.</exception>
    public LogRecord Sign(LogRecord record, PrivacyBudget? budget = null)
    {
        ArgumentNullException.ThrowIfNull(record);
        lock (Gate)
        {
            RequireSigner(budget);
            if (IsUntaught)
            {
                SettleOnNamesOf(record);
            }

            if (budget != _lastSigned.Budget)
            {
                // Two vectors of unit length are at most 2 apart.
                _lastSigned = (budget, budget?.GaussianDeviation(sensitivity: 2) ?? 0);
            }

            BaselineSet baselines = EndWarmUp();
            Observation seen = new(record);
            LogRecord withIncreases = baselines.Increases?.Take(seen, Sequence.Tested).Record ?? record;
            _noise ??= new();
            return Signer.Sign(withIncreases, baselines.Space, _lastSigned.Deviation, _noise);
        }
    }

    // Only a merge in progress absorbs, and no one else has that yet, so the other's lock is the only one needed.
    internal override void Absorb(AceModel other)
    {
        var twin = (Detector)other;
        lock (twin.Gate)
        {
            RequireMergeable(twin);
            if (twin.IsUntaught)
            {
                return;
            }

            BaselineSet theirs = twin.Usable();
            BaselineSet mine = IsUntaught ? BaselineSet.Empty(theirs.Space).Calibrate() : Usable();
            if (mine.Space.Differences(theirs.Space) is { } differences)
            {
                throw new ModelException(
                    ModelFault.ModelMismatch,
                    $"The detectors are not twins: {differences}. {HowToMakeTwins}"
                );
            }

            // Once the records that shaped the space are among those counted, it can no longer pass for public.
            if (mine.Space.Reference is not null && theirs.Space.Reference is null)
            {
                mine = mine.CopyInto(mine.Space.WithReference(null));
            }

            mine.Absorb(theirs.CopyInto(mine.Space));
            mine.Increases?.Restart();
            SettleOn(mine);
            Options = mine.Space.Options;
            if (Privacy is not null)
            {
                double epsilon = Math.Max(Privacy.Epsilon, twin.Privacy!.Epsilon);
                double delta = Math.Max(Privacy.Delta, twin.Privacy.Delta);
                Privacy = new(epsilon, delta);
            }
        }
    }

    /// <exception cref="ModelException">The detector cannot make signatures, or not private ones.</exception>
    internal void RequireSigner(PrivacyBudget? budget)
    {
        Signature.RequirePlain(Options, "Signatures");
        if (budget is { Delta: 0 })
        {
            throw ModelException.Unsupported("Gaussian noise needs a Delta above 0.");
        }

        if (budget is not null && Options.HashFamily != HashFamily.Srp)
        {
            throw ModelException.Unsupported(
                $"Noise goes before the signs of -HashFamily Srp, and {Options.HashFamily} has none. "
                    + "Use Srp, or learn at the source and share a copy from Protect-AceDetector."
            );
        }

        RequireScales();
        if (Options.HashFamily != HashFamily.Srp)
        {
            Usable();
        }
    }

    /// <summary>
    /// Every field is a number. To choose by this record's values would give them away, in the signature's own prefix.
    /// </summary>
    private void SettleOnNamesOf(LogRecord record)
    {
        FieldRules rules = Options.ToRules();
        var kinds = record.Layout.Names.ToDictionary(
            name => name,
            name => rules.Kinds.GetValueOrDefault(name, FieldKind.Number),
            StringComparer.OrdinalIgnoreCase
        );
        LogRecord blank = new(record.Layout) { Selection = record.Selection };
        Schema schema = SchemaInference.Infer([blank], rules with { Kinds = kinds });
        if (schema.Columns.Length == 0)
        {
            throw schema.NothingToUse();
        }

        SettleOn(BaselineSet.Empty(FeatureSpace.Fit(Options, schema, [])).Calibrate());
    }

    private BaselineSet Usable()
    {
        if (Current is { } baselines)
        {
            return baselines;
        }

        throw ModelException.Unsupported(
            IsUntaught
                ? "The detector has learned nothing, so it has no fields yet. Teach it some typical records first."
                : Schema.NothingToUse().Message
        );
    }

    private void RequireScales()
    {
        if (Options.HashFamily == HashFamily.Grid && _warmUp is { Count: < Milestones.ReadyAt })
        {
            throw ModelException.Unsupported(
                $"The detector has learned {_warmUp.Count} records, too few to have scales to share. "
                    + $"Teach it at least {Milestones.ReadyAt} typical ones first; "
                    + $"{Wording.Count(Milestones.SettledAt)} are better."
            );
        }
    }

    private void RequireMergeable(Detector twin)
    {
        if (ModelException.Differences(Options.Structure, twin.Options.Structure) is { } differences)
        {
            throw new ModelException(
                ModelFault.ModelMismatch,
                $"The detectors' settings differ: {differences}. {HowToMakeTwins}"
            );
        }

        if ((Privacy is null) != (twin.Privacy is null))
        {
            throw new ModelException(
                ModelFault.ModelMismatch,
                "One detector is a private copy and the other is not, so the result would promise nothing. "
                    + "Protect both."
            );
        }

        if (Options.Window is not null)
        {
            throw ModelException.Unsupported(
                "Detectors with -Window cannot be merged: nothing says which of their records came last. "
                    + "Use -HalfLife with -TimeProperty."
            );
        }
    }
}
