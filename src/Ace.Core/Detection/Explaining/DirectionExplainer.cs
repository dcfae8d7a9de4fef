using Ace.Records;

namespace Ace.Detection;

/// <summary>Names the dimensions that do most to turn a vector away from the learned ones.</summary>
internal sealed class DirectionExplainer(Schema schema, PointSample sample) : Explainer(schema)
{
    // Enough for a direction, and cheap when thousands of records are explained.
    private const int MaxPoints = 256;

    public override Explanation Explain(Subject subject)
    {
        int count = Math.Min(sample.Count, MaxPoints);
        double[] lengths = new double[count];
        for (int column = 0; column < sample.Width; column++)
        {
            ReadOnlySpan<float> values = sample.Column(column);
            for (int point = 0; point < count; point++)
            {
                lengths[point] += (double)values[point] * values[point];
            }
        }

        lengths = Array.ConvertAll(lengths, Length);
        double ownLength = Length(subject.Block.CopyPoint(0).Sum(value => (double)value * value));
        int[] columns = [.. Enumerable.Range(0, sample.Width).OrderByDescending(Turn).Take(MaxInReason)];
        Cause[] causes = [.. columns.Select(column => CauseOf(subject, column, Typical(column)))];
        string fields = string.Join(
            "; ",
            columns.Zip(causes, (column, cause) => $"{NameAndValue(subject, column)}, usually {cause.Typical}")
        );
        string direction = subject.IsAnomaly ? "A rare direction" : "A usual direction";
        return new($"{direction}, most off in {fields}", causes);

        double Turn(int column)
        {
            ReadOnlySpan<float> values = sample.Column(column);
            double sum = 0;
            for (int point = 0; point < count; point++)
            {
                sum += values[point] / lengths[point];
            }

            return Math.Abs((subject.Block[column, 0] / ownLength) - (sum / count));
        }

        string Typical(int column) =>
            sample.MiddleOf(column) is (var low, var high) ? RangeText(Schema.Columns[column], low, high) : "missing";
    }

    private static double Length(double sumOfSquares) => sumOfSquares == 0 ? 1 : Math.Sqrt(sumOfSquares);
}
