namespace Ace.Logs;

/// <summary>A part of a parsed BinXML document or template. Names have no namespace prefix.</summary>
internal abstract record BinXmlNode
{
    public sealed record Element(string Name, Property[] Attributes, BinXmlNode[] Content) : BinXmlNode;

    /// <summary>An element's attribute.</summary>
    public sealed record Property(string Name, BinXmlNode[] Content);

    /// <summary>Literal text, CDATA, or what a character or entity reference stands for.</summary>
    public sealed record Literal(string Text) : BinXmlNode;

    /// <summary>A template's place for a value. If it is optional, a null takes its element away.</summary>
    public sealed record Substitution(int Index, bool IsOptional) : BinXmlNode
    {
        public BinXmlValue In(BinXmlValue[] values) => Index < values.Length ? values[Index] : default;
    }

    public sealed record Instance(BinXmlNode[] Template, BinXmlValue[] Values) : BinXmlNode;
}
