using Ace.Records;

namespace Ace.Tests;

public sealed class WordWindowTests
{
    [Theory]
    [InlineData("abfgzAFZ019.-_+ ")]
    [InlineData("abcdef0123456789abcdef0123456789:")]
    [InlineData("aZ9.@:~/`{[,é\u0141\u0130\u0161\u4E00\0 ")]
    public void Words_end_where_the_plain_search_ends_them(string alphabet)
    {
        Random random = new(1);
        for (int length = 0; length < 200; length++)
        {
            string text = new(random.GetItems(alphabet.AsSpan(), length));
            for (int start = 0; start <= length; start++)
            {
                int plain = TextTokens.EndOfAnyWord(text, start, out bool plainMask);
                int quick = TextTokens.EndOfWord(text, start, out bool quickMask);
                Assert.Equal((text, start, plain, plainMask), (text, start, quick, quickMask));
            }
        }
    }
}
