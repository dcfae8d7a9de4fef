using System.Globalization;
using Ace.Common;
using Ace.Storage;

namespace Ace.Similarity;

/// <summary>
/// All that two sketches must share to be compared. Single words and lines are items like any other, so they have no
/// shingle.
/// </summary>
internal sealed record SketchShape(
    int Bits,
    int Slots,
    long Seed,
    bool CaseSensitive,
    bool IsWeighted,
    ShingleUnit Unit,
    int ShingleSize
)
{
    public SketchMode Mode => Slots == 0 ? SketchMode.Direct : SketchMode.MinHash;

    public double? Threshold
    {
        get
        {
            int decimals = Slots > 20 * Bits ? 5 : 3;
            return Slots == 0 ? null : Math.Round(1 - (Bits / (4.0 * Slots)), decimals);
        }
    }

    public int Words => (Bits + 63) / 64;

    private (string, string)[] Settings =>
        [
            (nameof(Mode), $"{Mode}"),
            (nameof(Bits), $"{Bits}"),
            (nameof(Seed), Wording.Count(Seed)),
            (nameof(CaseSensitive), CaseSensitive ? "on" : "off"),
            ("Weight", IsWeighted ? "given" : "not given"),
            (nameof(ShingleSize), $"{ShingleSize}"),
            (nameof(ShingleUnit), $"{Unit}"),
        ];

    public static SketchShape Of(SketchOptions options, bool isText, bool isWeighted = false)
    {
        bool isShingled = isText && (options.UnitsPerShingle > 1 || options.ShingleUnit == ShingleUnit.Character);
        return new(
            options.Bits,
            options.Slots,
            options.Seed,
            options.CaseSensitive,
            isWeighted,
            isShingled ? options.ShingleUnit : default,
            isShingled ? options.UnitsPerShingle : 1
        );
    }

    public static SketchShape Read(ModelReader reader) =>
        new(
            reader.Int(64, SketchOptions.MaxBits),
            reader.Int(0, SketchOptions.MaxSlots),
            reader.Integer(),
            reader.Flag(),
            reader.Flag(),
            reader.Choice<ShingleUnit>(),
            reader.Int(1, SketchOptions.MaxShingle)
        );

    public void Write(ModelWriter writer) =>
        writer.Integers([Bits, Slots, Seed, CaseSensitive ? 1 : 0, IsWeighted ? 1 : 0, (int)Unit, ShingleSize]);

    /// <exception cref="ModelException">The other is not the same.</exception>
    public void Require(SketchShape other)
    {
        if (this != other)
        {
            string differences = ModelException.Differences(Settings, other.Settings)
                ?? string.Create(CultureInfo.InvariantCulture, $"-Threshold is {Threshold} and {other.Threshold}");
            throw new ModelException(
                ModelFault.ModelMismatch,
                $"The sketches cannot be compared: {differences}. Make both with the same settings."
            );
        }
    }
}
