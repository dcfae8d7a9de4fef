using Ace.Storage;

namespace Ace.Tests;

/// <summary>Windows replaces a file by two renames, and either may fail or be cut short.</summary>
public sealed class ReplacingTests : IDisposable
{
    private readonly LogFolder _folder = new();
    private readonly string _path;

    public ReplacingTests() => _path = _folder.Write("old"u8.ToArray(), "app.ace");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_replacement_that_fails_with_the_old_file_gone_is_finished(bool hasBackup)
    {
        AtomicFile.Write(
            _path,
            file => file.Write("new"u8),
            $"{_path}.backup",
            (_, target, backup) =>
            {
                File.Move(target, hasBackup ? backup : _folder.PathOf("elsewhere"));
                throw new IOException("Unable to move the replacement file", unchecked((int)0x80070498));
            }
        );
        Assert.Equal("new", File.ReadAllText(_path));
    }

    [Fact]
    public void If_the_draft_cannot_be_moved_at_all_the_old_file_comes_back()
    {
        Assert.ThrowsAny<IOException>(() =>
            AtomicFile.Write(
                _path,
                file => file.Write("new"u8),
                $"{_path}.backup",
                (draft, target, backup) =>
                {
                    File.Move(target, backup);
                    File.Delete(draft);
                    throw new IOException("The scanner took the draft");
                }
            )
        );
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.PathOf("")))));
    }

    [Theory]
    [InlineData("app.ace=old app.ace.undo=ol DRAFT=new", "old")]
    [InlineData("app.ace.undo=old DRAFT=new", "old")]
    [InlineData("app.ace=new app.ace.undo=old", "old")]
    [InlineData("app.ace=new app.ace.undo=", null)]
    [InlineData("app.ace.undo=old", null)]
    public void What_a_killed_run_left_is_undone(string files, string? expected)
    {
        File.Delete(_path);
        foreach (string[] file in files.Split(' ').Select(file => file.Split('=')))
        {
            File.WriteAllText(_folder.PathOf(file[0].Replace("DRAFT", $"app.ace.{Guid.NewGuid():N}.draft")), file[1]);
        }

        using StateFile state = new(_path, TestContext.Current.CancellationToken);
        string[] left =
        [
            .. Directory.GetFiles(_folder.PathOf("")).Where(file => !file.EndsWith(".lock", StringComparison.Ordinal)),
        ];
        Assert.Equal(expected is null ? [] : [expected], left.Select(File.ReadAllText));
    }

    [Fact]
    public void Files_with_the_same_text_and_time_are_still_two() =>
        Assert.False(FileIdentity.AreSame(_path, _folder.Write("old"u8.ToArray(), "copy.ace")));
}
