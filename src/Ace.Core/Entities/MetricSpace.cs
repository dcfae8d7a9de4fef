using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Entities;

/// <summary>Columns that have a distance of their own: numbers, times a scale, or words, which have none.</summary>
internal sealed record Part(int[] Columns, double? Scale);

/// <summary>
/// The fields, the metric and the radii: all that a tracker settles from its first records. Immutable.
/// </summary>
internal sealed partial record MetricSpace(
    TrackerOptions Options,
    Schema Schema,
    EntityMetric Metric,
    Part[] Parts,
    double[] Origin,
    double[] Radii
)
{
    /// <summary>Lets a distance that a float has rounded up still count as within its radius.</summary>
    public const double Tolerance = 1 + 1e-6;

    private const double Largest = 1e17;

    private static readonly Section s_section = new("SPAC", Version: 1);
    private static readonly WordTemplates s_plainMasks = new(isUrl: false);

    private readonly Notation? _notation = Notation.Of(Options.Culture);

    public bool IsVector => Metric is EntityMetric.Euclidean or EntityMetric.Manhattan or EntityMetric.Cosine;

    public string[] FieldNames =>
        [.. Parts.SelectMany(part => part.Columns).Select(column => Schema.Columns[column].Name)];

    public static MetricSpace Read(ModelReader reader, TrackerOptions options)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        var schema = Schema.Read(reader, options.ToRules());
        int width = schema.Columns.Length;
        EntityMetric metric = reader.Choice<EntityMetric>();
        Part[] parts = [.. reader.List(ReadPart, width)];
        double[] origin = [.. schema.Columns.Select(_ => reader.Real())];
        double[] radii = [.. reader.List(() => reader.Real(0), TrackerOptions.MaxRadii)];
        MetricSpace space = new(options, schema, metric, parts, origin, radii);
        ModelReader.Require(
            space is { Radii.Length: > 0, Parts.Length: > 0, Metric: not (EntityMetric.Auto or EntityMetric.Custom) }
                && (!space.IsVector || space.Parts is [{ Scale: not null }])
        );
        return space;

        Part ReadPart()
        {
            int[] columns = [.. reader.List(() => reader.Int(0, width - 1), width)];
            return new(columns, reader.OptionalReal(0));
        }
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        Schema.Write(writer);
        writer.Integer((int)Metric);
        writer.List(Parts, part =>
        {
            writer.List(part.Columns, column => writer.Integer(column));
            writer.OptionalReal(part.Scale);
        });
        foreach (double centre in Origin)
        {
            writer.Real(centre);
        }

        writer.List(Radii, writer.Real);
    }
}
