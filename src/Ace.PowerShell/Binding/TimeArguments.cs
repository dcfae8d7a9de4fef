using System.Management.Automation;
using Ace.Common;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>
/// Takes a time span, or text such as <c>5m</c>. PowerShell alone would read 5 as five ticks and '5' as five days.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal class DurationAttribute : ArgumentTransformationAttribute
{
    public sealed override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        try
        {
            return Parse(inputData);
        }
        catch (Exception fault) when (fault is ArgumentException or OverflowException)
        {
            throw new ArgumentTransformationMetadataException(fault.Message, fault);
        }
    }

    protected virtual object FromTime(TimeSpan time) => time;

    protected virtual object FromNumber(double number, bool isDecimal) =>
        throw new ArgumentException("A length of time needs its unit, in quotes: '30s', '5m', '6h' or '7d'.");

    private object? Parse(object? given)
    {
        object? bare = Scalars.Unwrap(given);
        if (bare is null or HalfLife)
        {
            return bare;
        }

        if (bare is TimeSpan time)
        {
            return FromTime(time);
        }

        // 7d is a decimal literal to PowerShell, which keeps the spelling as the wrapper's text.
        bool isDecimal = bare is decimal;
        FieldValue value = isDecimal ? $"{given}" : Scalars.Read(bare) ?? default;
        double number = value.Number;
        if (value.Form == ValueForm.Number || NumberParser.TryParsePlain(value.Text, out number))
        {
            return FromNumber(number, isDecimal);
        }

        if (DurationParser.Parse(value.Text, DecimalMark.Point, out double seconds) == ParseOutcome.Valid)
        {
            return FromTime(TimeSpan.FromSeconds(seconds));
        }

        throw new ArgumentException(
            $"'{Wording.Printable($"{given}")}' is not a length of time. "
                + "Write it as '30s', '5m', '6h', '7d' or '00:05:00'."
        );
    }
}

/// <summary>Takes a length of time, or a number of records.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class HalfLifeAttribute : DurationAttribute
{
    protected override object FromTime(TimeSpan time) => HalfLife.Of(time);

    protected override object FromNumber(double number, bool isDecimal)
    {
        if (isDecimal)
        {
            throw new ArgumentException(
                "PowerShell reads 30d as a number. For days, put it in quotes: '30d'. For records, leave out the d."
            );
        }

        return HalfLife.Of(number);
    }
}
