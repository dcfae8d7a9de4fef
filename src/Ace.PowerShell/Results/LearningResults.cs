using System.Management.Automation;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell;

public enum AngleMethod
{
    Exact,
    FastVoa,
}

/// <summary>
/// A record and the variance of its angles to the others. The smaller it is, the further out the record lies.
/// </summary>
public sealed class AngleOutlier
{
    internal AngleOutlier(int rank, double variance, AngleMethod method, long index, PSObject? input)
    {
        Rank = rank;
        Variance = variance;
        Method = method;
        Index = index;
        InputObject = input;
    }

    public int Rank { get; }

    public double Variance { get; }

    public AngleMethod Method { get; }

    public long Index { get; }

    public PSObject? InputObject { get; }

    /// <summary>The record on one line, safe to print.</summary>
    public string Summary => RecordSummary.Of(InputObject, FieldSelection.All);
}

/// <summary>A record and its likeliest label.</summary>
public sealed class SketchPrediction
{
    internal SketchPrediction((string Label, double Score) prediction, long index, PSObject? input)
    {
        Label = prediction.Label;
        Score = prediction.Score;
        Index = index;
        InputObject = input;
    }

    public string Label { get; }

    /// <summary>Near 0 is a toss-up, and 1 or more is clear.</summary>
    public double Score { get; }

    public long Index { get; }

    public PSObject? InputObject { get; }

    /// <inheritdoc cref="AngleOutlier.Summary"/>
    public string Summary => RecordSummary.Of(InputObject, FieldSelection.All);
}

/// <summary>A record and its tensor sketch.</summary>
public sealed class TensorFeatures
{
    internal TensorFeatures(double[] features, PSObject? input)
    {
        Features = features;
        InputObject = input;
    }

    public double[] Features { get; }

    public PSObject? InputObject { get; }

    /// <inheritdoc cref="AngleOutlier.Summary"/>
    public string Summary => RecordSummary.Of(InputObject, FieldSelection.All);
}
