namespace Ace.Detection;

/// <summary>A hash that can take plain numbers without making records of them.</summary>
internal interface IRowHasher
{
    /// <summary>
    /// Replaces the block's points with the rows, as <see cref="PointHasher.Append"/> would place them. What is not
    /// finite is missing.
    /// </summary>
    /// <param name="rows">Rows of <paramref name="width"/> numbers, end to end.</param>
    /// <param name="width">The numbers in a row.</param>
    /// <param name="positions">Where each of the schema's columns is in a row.</param>
    /// <param name="block">Room for the rows.</param>
    void Load(ReadOnlySpan<double> rows, int width, int[] positions, PointBlock block);
}
