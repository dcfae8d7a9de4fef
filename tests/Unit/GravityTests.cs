using Ace.Incidents;
using Ace.Records;

namespace Ace.Tests;

/// <summary>What the words of a message say about it.</summary>
public sealed class GravityTests
{
    [Theory]
    [InlineData("Tests run: 12, Failures: 0, Errors: 0", false)]
    [InlineData("Tests run: 12, Failures: 0, Errors: 3", true)]
    [InlineData("Finished with 0 errors", false)]
    [InlineData("Finished with 10 errors", true)]
    [InlineData("Downloading org/errors/error-prone-2.1.jar", false)]
    [InlineData("Process exited with code 0", false)]
    [InlineData("Process exited with code 137", true)]
    [InlineData("java.lang.NullPointerException: name", true)]
    [InlineData("done error=null timeout=30", false)]
    [InlineData("    at com.shop.Failure.error(Failure.java:3)", false)]
    public void Words_of_failure_count_only_where_they_say_that_something_failed(string text, bool isFailure) =>
        Assert.Equal(isFailure, Gravity.Of(Level.None, 0, text) >= Gravity.Failing);

    [Theory]
    [InlineData("BUILD FAILED in 3s", true)]
    [InlineData("> Task :shop:compileJava FAILED", true)]
    [InlineData("Execution failed for task ':shop:test'.", true)]
    [InlineData("Job nightly-backup failed", true)]
    [InlineData("Job nightly-backup failed: the disk is full", false)]
    [InlineData("CartTest > addsTax() FAILED", false)]
    [InlineData("Test addsTax failed", false)]
    public void A_line_that_names_only_the_step_that_failed_is_a_heading(string text, bool isHeading) =>
        Assert.Equal(isHeading, new MessageShape(text).IsHeading);

    [Fact]
    public void A_label_before_a_row_of_dots_stays_in_the_pattern() =>
        Assert.Equal("free space......<*>", new MessageShape("free space......12").Pattern());

    [Fact]
    public void Messages_of_two_words_are_not_one_for_sharing_a_word() =>
        Assert.False(new MessageShape("data address: 12").Admits(new("instruction address: 12")));
}
