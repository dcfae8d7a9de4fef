using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

// What lets a detector leave its process: files, twins, merging, private copies and signatures.
public sealed partial class Detector
{
    private const string HowToMakeTwins =
        "Only twins can be merged: teach one detector some typical records, and make the others from it with New-AceDetector -Like.";

    private static readonly Section s_section = new("DETC", Version: 1);
    private SecureNoise? _noise;
    private (PrivacyBudget? Budget, double Deviation) _lastSigned;

    private Detector(BaselineSet settled)
        : this(settled.Space.Options) => (_settled, _warmUp) = (settled, null);

    /// <summary>What a private copy promises. Null for any other detector.</summary>
    public PrivacyBudget? Privacy { get; private set; }

    internal override ModelKind Kind => ModelKind.Detector;

    /// <summary>For a twin, of which a private copy may be made: its fields by name. Null for any other detector.</summary>
    internal IReadOnlyDictionary<string, Field>? BorrowedFields =>
        Options.IsPlain && SettledSpace is { Reference: not null } space
            ? space
                .Schema.Columns.DistinctBy(column => column.Name)
                .ToDictionary(column => column.Name, StringComparer.OrdinalIgnoreCase)
            : null;

    private bool IsUntaught => _warmUp is { Count: 0 };

    /// <summary>
    /// An empty detector with the same fields, scales and hashes, so that the two can be merged. This one's warm-up ends, or its
    /// own would go on changing.
    /// </summary>
    /// <exception cref="ModelException">It has learned too little to have scales.</exception>
    public Detector CreateTwin() =>
        Locked(() =>
        {
            RequireScales();
            if (IsUntaught)
            {
                return new(Options);
            }

            BaselineSet baselines = Usable().Flush();
            return new Detector(
                BaselineSet.Empty(EndWarmUp().Space.ForTwin(Options.IsPlain ? baselines.Ungrouped : null)).Calibrate()
            );
        });

    /// <summary>
    /// A differentially private copy, which can be tested against and merged with other private copies. With no delta, every
    /// counter gets discrete Laplace noise of scale L / epsilon; with one, Gaussian noise. Each copy spends the budget again.
    /// </summary>
    /// <exception cref="ModelException">The detector holds more of its records than counts, and that cannot be left out.</exception>
    public Detector Protect(PrivacyBudget budget) =>
        Locked(() =>
        {
            ArgumentNullException.ThrowIfNull(budget);
            Signature.RequirePlain(Options, "A private copy");
            BaselineSet baselines = Privacy is not null
                ? throw ModelException.Unsupported("It is a private copy already.")
                : Usable();
            return new Detector(PrivateCopy.Of(baselines, budget)) { Privacy = budget };
        });

    /// <summary>
    /// A record of the buckets alone, which this detector and its twins take in place of the record. Warm-up ends, as with
    /// <see cref="CreateTwin"/>. Without a budget it is not private: whoever can guess the record can confirm the guess.
    /// </summary>
    /// <exception cref="RecordException">The record cannot be used.</exception>
    /// <exception cref="ModelException">The detector cannot make signatures, or not private ones.</exception>
    public LogRecord Sign(LogRecord record, PrivacyBudget? budget = null) =>
        Locked(() =>
        {
            ArgumentNullException.ThrowIfNull(record);
            RequireSigner(budget);
            if (IsUntaught)
            {
                // Every field is a number. To choose by this record's values would give them away, in the signature's own prefix.
                FieldRules rules = Options.ToRules();
                var kinds = record.Layout.Names.ToDictionary(
                    name => name,
                    name => rules.Kinds.GetValueOrDefault(name, FieldKind.Number),
                    StringComparer.OrdinalIgnoreCase
                );
                var schema = SchemaInference.Infer(
                    [new(record.Layout) { Selection = record.Selection }],
                    rules with
                    {
                        Kinds = kinds,
                    }
                );
                (_settled, _warmUp) = (
                    BaselineSet
                        .Empty(
                            schema.Columns.Length > 0
                                ? FeatureSpace.Fit(Options, schema, [])
                                : throw schema.NothingToUse()
                        )
                        .Calibrate(),
                    null
                );
            }

            // Two vectors of unit length are at most 2 apart.
            _lastSigned =
                budget == _lastSigned.Budget ? _lastSigned : (budget, budget?.GaussianDeviation(sensitivity: 2) ?? 0);
            BaselineSet baselines = EndWarmUp();
            Observation seen = new(record);
            LogRecord risen = baselines.Increases?.Take(seen, Sequence.Tested).Record ?? record;
            return Signer.Sign(risen, baselines.Space, _lastSigned.Deviation, _noise ??= new());
        });

    internal static Detector Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        Detector detector = new(DetectorOptions.Read(reader))
        {
            Privacy = reader.Optional(() => new PrivacyBudget(reader.Real(), reader.Real())),
        };
        detector._context?.Read(reader);
        if (reader.Flag())
        {
            (detector._settled, detector._warmUp) = (
                BaselineSet.Read(reader, FeatureSpace.Read(reader, detector.Options)),
                null
            );
        }

        detector._warmUp?.Read(reader);
        ModelReader.Require((detector.Privacy is not null) == (detector._settled?.Ungrouped?.Counts.IsNoisy == true));
        return detector;
    }

    internal override void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        lock (Gate)
        {
            Options.Write(writer);
            writer.Optional(Privacy, budget => Array.ForEach([budget.Epsilon, budget.Delta], writer.Real));
            _context?.Write(writer);
            writer.Optional(_settled, baselines =>
            {
                baselines.Space.Write(writer);
                baselines.Write(writer);
            });
            _warmUp?.Write(writer);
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
            mine =
                mine.Space.Reference is not null && theirs.Space.Reference is null
                    ? mine.CopyInto(mine.Space.WithReference(null))
                    : mine;
            mine.Absorb(theirs.CopyInto(mine.Space));
            mine.Increases?.Restart();
            (_settled, _warmUp, Options) = (mine, null, mine.Space.Options);
            Privacy = Privacy is null
                ? null
                : new(Math.Max(Privacy.Epsilon, twin.Privacy!.Epsilon), Math.Max(Privacy.Delta, twin.Privacy.Delta));
        }
    }

    /// <exception cref="ModelException">The detector cannot make signatures, or not private ones.</exception>
    internal void RequireSigner(PrivacyBudget? budget)
    {
        Signature.RequirePlain(Options, "Signatures");
        if (budget is not null && (Options.HashFamily != HashFamily.Srp || budget.Delta == 0))
        {
            throw ModelException.Unsupported(
                budget.Delta == 0
                    ? "Gaussian noise needs a Delta above 0."
                    : $"Noise goes before the signs of -HashFamily Srp, and {Options.HashFamily} has none. Use Srp, or learn at the source and share a copy from Protect-AceDetector."
            );
        }

        RequireScales();
        if (Options.HashFamily != HashFamily.Srp)
        {
            Usable();
        }
    }

    private BaselineSet Usable() =>
        Current
        ?? throw ModelException.Unsupported(
            IsUntaught
                ? "The detector has learned nothing, so it has no fields yet. Teach it some typical records first."
                : Schema.NothingToUse().Message
        );

    private void RequireScales()
    {
        if (Options.HashFamily == HashFamily.Grid && _warmUp is { Count: < Milestones.ReadyAt and var count })
        {
            throw ModelException.Unsupported(
                $"The detector has learned {count} records, too few to have scales to share. Teach it at least {Milestones.ReadyAt} typical ones first; {Wording.Count(Milestones.SettledAt)} are better."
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
                "One detector is a private copy and the other is not, so the result would promise nothing. Protect both."
            );
        }

        if (Options.Window is not null)
        {
            throw ModelException.Unsupported(
                "Detectors with -Window cannot be merged: nothing says which of their records came last. Use -HalfLife with -TimeProperty."
            );
        }
    }
}
