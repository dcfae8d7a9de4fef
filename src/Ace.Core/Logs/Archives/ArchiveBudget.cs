namespace Ace.Logs;

/// <summary>
/// Holds one file on disk to the limits, with all that is inside it. Members may be nested or overlap, so that each is
/// within bounds while their sum is not.
/// </summary>
internal sealed class ArchiveBudget(long fileLength, CancellationToken cancellation)
{
    private long _unpacked;
    private long _members;

    public long FileLength => fileLength;

    public CancellationToken Cancellation => cancellation;

    public void AddUnpacked(long count)
    {
        _unpacked += count;
        Check();
    }

    public void AddMember()
    {
        _members++;
        Check();
    }

    /// <summary>Refuses at once what an archive says that it holds, if that will not fit.</summary>
    public void Expect(long members, long unpacked)
    {
        UnpackLimits.CheckMembers(_members + members);
        UnpackLimits.CheckRatio(_unpacked + unpacked, fileLength);
    }

    private void Check()
    {
        cancellation.ThrowIfCancellationRequested();
        Expect(members: 0, unpacked: 0);
    }
}
