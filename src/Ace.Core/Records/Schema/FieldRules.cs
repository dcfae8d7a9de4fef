using System.Globalization;

namespace Ace.Records;

/// <summary>What the caller has said about the fields.</summary>
/// <param name="Selection">The fields to consider.</param>
/// <param name="Kinds">Kinds that override inference, by name, ignoring case.</param>
/// <param name="Notation">The notation of records that bring none.</param>
/// <param name="NumbersOnly">The model can use nothing but numbers.</param>
internal sealed record FieldRules(
    FieldSelection Selection,
    IReadOnlyDictionary<string, FieldKind> Kinds,
    Notation? Notation,
    bool NumbersOnly
)
{
    /// <summary>Fields that say what a record is compared with, and are not judged themselves.</summary>
    public IReadOnlyList<string> GroupBy { get; init; } = [];

    /// <summary>The field that tells a record's time.</summary>
    public string? TimeProperty { get; init; }

    /// <summary>
    /// How many records are judged as one. All but the last come under the names of <see cref="Lags"/>.
    /// </summary>
    public int Shingle { get; init; } = 1;

    /// <summary>The model follows its records in order, so it can judge a counter by its increase.</summary>
    public bool JudgesIncreases { get; init; }

    /// <summary>What the model uses templates for. Null where it takes text as words, as a classifier does.</summary>
    public TemplateUse? TemplateUse { get; init; }

    /// <summary>The model judges the numbers inside messages.</summary>
    public bool JudgesMeasures { get; init; }

    /// <summary>The model makes good use of many fields that few records have.</summary>
    public bool TakesSparseVectors { get; init; } = NumbersOnly;

    /// <inheritdoc cref="Field.ReadsAsFormat1"/>
    public bool ReadsAsFormat1 { get; init; }

    /// <summary>Rules under which every kind is inferred.</summary>
    public static FieldRules Inferring(
        FieldSelection selection,
        CultureInfo? culture = null,
        bool numbersOnly = false
    ) => new(selection, new Dictionary<string, FieldKind>(), Notation.Of(culture), numbersOnly);

    /// <summary>Whether a field of this name gets a kind of its own.</summary>
    public bool Considers(string name) => Selection.Includes(name) && !(Shingle > 1 && Lags.IsLagged(name));
}
