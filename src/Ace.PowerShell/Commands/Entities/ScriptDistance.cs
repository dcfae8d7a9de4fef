using System.Management.Automation;
using Ace.Common;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell;

/// <summary>
/// The script behind -Distance. A record that it cannot compare with itself is refused. Pairs are compared later and in
/// batches, where a failure belongs to no one record, so such a pair counts as far apart and the failure is kept to be
/// reported.
/// </summary>
internal sealed class ScriptDistance(ScriptBlock script)
{
    private string? _failure;

    public static ScriptDistance? Of(Entities.TrackerOptions options) => options.Distance?.Target as ScriptDistance;

    public double Measure(object? left, object? right) =>
        TryMeasure(left, right, out double distance) is { } failure ? Fail(failure) : distance;

    /// <exception cref="RecordException">The script fails on it.</exception>
    public void Check(object? input)
    {
        if (TryMeasure(input, input, out _) is { } failure)
        {
            throw new RecordException(RecordFault.InvalidDistance, failure);
        }
    }

    public string? TakeFailure() => Interlocked.Exchange(ref _failure, null);

    /// <summary>Negative for a result that is no number.</summary>
    private static double ToDistance(object? result)
    {
        if (Scalars.Read(result) is { Form: ValueForm.Number } value)
        {
            return value.Number;
        }

        return Scalars.Unwrap(result) is double.PositiveInfinity ? double.MaxValue : -1;
    }

    private double Fail(string failure)
    {
        _failure ??= failure;
        return double.MaxValue;
    }

    private string? TryMeasure(object? left, object? right, out double distance)
    {
        distance = 0;
        try
        {
            object? result = script.InvokeReturnAsIs(left, right);
            distance = ToDistance(result);
            return distance >= 0
                ? null
                : $"-Distance gave '{Wording.Printable($"{result}")}', and must give one number, 0 or more.";
        }
        catch (RuntimeException fault) when (fault is not PipelineStoppedException)
        {
            return $"-Distance failed: {Wording.Printable(fault.Message, 200)}";
        }
    }
}
