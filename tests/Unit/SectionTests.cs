using Ace.Storage;

namespace Ace.Tests;

/// <summary>A part of a model can gain a field without the parts around it knowing.</summary>
public sealed class SectionTests
{
    private static readonly Section s_outer = new("OUTR", Version: 1);
    private static readonly Section s_old = new("PART", Version: 1);
    private static readonly Section s_grown = new("PART", Version: 2);

    [Fact]
    public void A_part_that_has_grown_reads_both_its_versions()
    {
        Assert.Equal(("name", 0, 7), Read(Write(s_old), s_grown));
        Assert.Equal(("name", 42, 7), Read(Write(s_grown), s_grown));
    }

    [Fact]
    public void A_newer_part_is_refused_by_name()
    {
        ModelException refusal = Assert.Throws<ModelException>(() => Read(Write(s_grown), s_old));

        Assert.Equal(ModelFault.NewerModel, refusal.Fault);
        Assert.Contains("PART has version 2", refusal.Message);
    }

    [Fact]
    public void Another_part_in_its_place_is_damage() =>
        Assert.Throws<ModelException>(() => Read(Write(s_old with { Tag = "ELSE" }), s_old));

    [Fact]
    public void A_part_that_is_not_read_to_its_end_is_damage()
    {
        ModelReader reader = Write(s_grown);
        using (reader.Enter(s_outer))
        {
            using (reader.Enter(s_grown))
            {
                reader.Text();
            }

            reader.Int();
            reader.Int();
        }

        Assert.Equal(0, reader.Remaining);
        Assert.Throws<ModelException>(reader.RequireEnd);
    }

    private static ModelReader Write(Section part) =>
        ModelWriter.Replay(writer =>
        {
            using ModelWriter.SectionScope outer = writer.Begin(s_outer);
            using (writer.Begin(part))
            {
                writer.Text("name");
                if (part.Version >= 2)
                {
                    writer.Integer(42);
                }
            }

            writer.Integer(7);
        });

    private static (string Name, int Added, int After) Read(ModelReader reader, Section part)
    {
        string name;
        int added;
        int after;
        using (reader.Enter(s_outer))
        {
            using (ModelReader.SectionScope section = reader.Enter(part))
            {
                name = reader.Text();
                added = section.Version >= 2 ? reader.Int() : 0;
            }

            after = reader.Int();
        }

        reader.RequireEnd();
        return (name, added, after);
    }
}
