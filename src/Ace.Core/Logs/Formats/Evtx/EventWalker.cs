using System.Text;
using Ace.Records;
using static Ace.Logs.BinXmlNode;

namespace Ace.Logs;

/// <summary>Goes through an event's XML with its values put in, and hands what it finds to the fields.</summary>
internal sealed class EventWalker(EventFields fields, EvtxLimits limits)
{
    private bool _hasMetSystem;

    /// <summary>What holds the element at hand.</summary>
    private enum Section
    {
        Document,
        Event,
        System,
        RenderingInfo,
        Data,
    }

    public void Read(BinXmlNode[] document)
    {
        fields.Clear();
        _hasMetSystem = false;
        Walk(document, [], Section.Document, depth: 0);
        if (!_hasMetSystem)
        {
            throw BinXmlCursor.Malformed("holds no event");
        }
    }

    private static Section SectionOf(Element childOfEvent) =>
        childOfEvent.Name switch
        {
            "System" => Section.System,
            "RenderingInfo" => Section.RenderingInfo,
            _ => Section.Data,
        };

    /// <summary>Visits the elements among the nodes, and says whether there were any.</summary>
    private bool Walk(BinXmlNode[] nodes, BinXmlValue[] values, Section section, int depth)
    {
        EvtxLimits.CheckDepth(depth);
        bool hasElements = false;
        foreach (BinXmlNode node in nodes)
        {
            limits.Spend();
            switch (node)
            {
                case Element element:
                    Visit(element, values, section, depth + 1);
                    hasElements = true;
                    break;
                case Instance instance:
                    hasElements |= Walk(instance.Template, instance.Values, section, depth + 1);
                    break;
                case Substitution substitution when substitution.In(values).Document is { } document:
                    hasElements |= Walk(document, [], section, depth + 1);
                    break;
            }
        }

        return hasElements;
    }

    private void Visit(Element element, BinXmlValue[] values, Section section, int depth)
    {
        switch (section)
        {
            case Section.Document:
                Walk(element.Content, values, Section.Event, depth);
                break;
            case Section.Event:
                VisitSection(element, values, depth);
                break;
            case Section.System:
                VisitSystem(element, values);
                break;
            case Section.RenderingInfo when element.Name == "Message":
                fields.RenderedMessage = Evaluate(element.Content, values).ToString();
                break;
            case Section.Data:
                VisitData(element, values, depth);
                break;
        }
    }

    private void VisitSection(Element element, BinXmlValue[] values, int depth)
    {
        Section section = SectionOf(element);
        _hasMetSystem |= section == Section.System;
        if (Walk(element.Content, values, section, depth) || section != Section.Data)
        {
            return;
        }

        FieldValue content = Evaluate(element.Content, values);
        if (!string.IsNullOrWhiteSpace(content.ToString()))
        {
            AddData(element.Name == "BinaryEventData" ? "Binary" : element.Name, content);
        }
    }

    private void VisitSystem(Element element, BinXmlValue[] values)
    {
        fields.System.Set(element.Name, Evaluate(element.Content, values));
        foreach (Property attribute in element.Attributes)
        {
            fields.System.Set(element.Name, attribute.Name, Evaluate(attribute.Content, values));
        }
    }

    private void VisitData(Element element, BinXmlValue[] values, int depth)
    {
        string? givenName = null;
        foreach (Property attribute in element.Attributes)
        {
            FieldValue value = Evaluate(attribute.Content, values);
            if (attribute.Name == "Name" && element.Name is "Data" or "ComplexData")
            {
                givenName = value.Text.IsEmpty ? null : value.ToString();
            }
            else if (value.Form != ValueForm.Missing)
            {
                AddData($"{element.Name}.{attribute.Name}", value);
            }
        }

        bool hasChildren = Walk(element.Content, values, Section.Data, depth);
        bool isOnlyAttributes = givenName is null && element is { Content: [], Attributes: [_, ..] };
        if (!hasChildren && !isOnlyAttributes)
        {
            VisitLeaf(element, givenName, values);
        }
    }

    private void VisitLeaf(Element leaf, string? givenName, BinXmlValue[] values)
    {
        if (leaf.Content is [Substitution { IsOptional: true } optional] && optional.In(values).Type == BinXmlType.Null)
        {
            return;
        }

        if (givenName is not null || leaf.Name != "Data")
        {
            AddData(givenName ?? leaf.Name, Evaluate(leaf.Content, values));
        }
        else if (leaf.Content is [Substitution only] && only.In(values) is { IsArray: true } array)
        {
            // Classic events keep all their insertion strings in one array, and each means something else.
            array.DecodeItems(limits).ForEach(fields.AddUnnamedData);
        }
        else
        {
            fields.AddUnnamedData(Evaluate(leaf.Content, values));
        }
    }

    private void AddData(string name, FieldValue value)
    {
        limits.Spend(name.Length);
        fields.AddData(name, value);
    }

    /// <summary>The text among the nodes. A value that stands alone keeps its type.</summary>
    private FieldValue Evaluate(BinXmlNode[] nodes, BinXmlValue[] values)
    {
        limits.Spend();
        if (nodes.Length <= 1)
        {
            return nodes is [var only] ? Evaluate(only, values) : default;
        }

        StringBuilder text = new();
        foreach (BinXmlNode node in nodes)
        {
            limits.Spend();
            text.Append(BinXmlScalars.Spell(Evaluate(node, values)));
        }

        return text.ToString();
    }

    private FieldValue Evaluate(BinXmlNode node, BinXmlValue[] values)
    {
        switch (node)
        {
            case Literal literal:
                limits.Spend(literal.Text.Length);
                return literal.Text;
            case Substitution substitution:
                BinXmlValue value = substitution.In(values);
                return value.Document is { } document ? Evaluate(document, []) : value.Decode(limits);
            default:
                return default;
        }
    }
}
