using System.Management.Automation;
using Ace.PowerShell.Reading;
using Ace.Records;
using Ace.Similarity;

namespace Ace.PowerShell;

/// <summary>Two inputs that are nearly the same. The left came first.</summary>
public sealed class NearDuplicatePair
{
    internal NearDuplicatePair(NearPair pair, Func<int, PSObject?> inputAt, bool isExact)
    {
        LeftIndex = pair.Left;
        RightIndex = pair.Right;
        Similarity = pair.Similarity;
        IsExact = isExact;
        Left = inputAt(pair.Left);
        Right = inputAt(pair.Right);
    }

    public double Similarity { get; }

    /// <summary>False where only sketches were at hand, so that the similarity is an estimate.</summary>
    public bool IsExact { get; }

    public int LeftIndex { get; }

    public int RightIndex { get; }

    public PSObject? Left { get; }

    public PSObject? Right { get; }

    /// <summary>Both inputs, a line each, safe to print.</summary>
    public string Summary =>
        $"{RecordSummary.Of(Left, FieldSelection.All)}\n{RecordSummary.Of(Right, FieldSelection.All)}";
}

/// <summary>Inputs that are each nearly the same as the first of them.</summary>
public sealed class NearDuplicateGroup
{
    internal NearDuplicateGroup(NearGroup group, Func<int, PSObject?> inputAt, bool isExact)
    {
        Indexes = group.Places;
        Similarity = group.Similarity;
        IsExact = isExact;
        Members = [.. group.Places.Select(inputAt)];
    }

    public int Size => Indexes.Length;

    /// <summary>The least similarity of a member to the representative.</summary>
    public double Similarity { get; }

    /// <inheritdoc cref="NearDuplicatePair.IsExact"/>
    public bool IsExact { get; }

    public PSObject? Representative => Members[0];

    /// <summary>In input order, the representative included.</summary>
    public PSObject?[] Members { get; }

    public int[] Indexes { get; }

    /// <summary>The representative on one line, safe to print.</summary>
    public string Summary => RecordSummary.Of(Representative, FieldSelection.All);
}
