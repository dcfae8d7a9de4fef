namespace Ace.Records;

/// <summary>Chooses between the two kinds of template for a text field.</summary>
internal static class TemplateChoice
{
    private const double ClearlyFewer = 0.8;

    public static TextTemplates Learn(string field, string[] texts, TemplateUse? use)
    {
        if (use is null)
        {
            return WordTemplates.Learn(texts);
        }

        var byMessage = MessageTemplates.Learn(texts, use.Value);
        if (use == TemplateUse.Grouping || field == LogFields.Body)
        {
            return byMessage;
        }

        // Word by word, a detector stays the twin of one that an earlier release made from the same records.
        var byWord = WordTemplates.Learn(texts);
        return CountOf(byMessage) <= ClearlyFewer * CountOf(byWord) ? byMessage : byWord;

        int CountOf(TextTemplates templates) => texts.DistinctBy(text => templates.Hash(text)).Count();
    }
}
