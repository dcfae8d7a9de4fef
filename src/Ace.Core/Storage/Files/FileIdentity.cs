using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Ace.Storage;

/// <summary>
/// Tells whether two paths name one file: in another letter case, through a link, or by a drive and its share.
/// </summary>
internal static partial class FileIdentity
{
    /// <summary>How this system's usual file systems compare names.</summary>
    public static StringComparison NameComparison =>
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? StringComparison.OrdinalIgnoreCase
            : StringComparison.Ordinal;

    /// <summary>
    /// The file's number says too little by itself: one file has different volumes locally and through a share, and
    /// hosts cloned from one image have the same volume and numbers. So the files must also be alike at this moment.
    /// </summary>
    public static bool AreSame(string first, string second)
    {
        if (first == second || RealPath(first).Equals(RealPath(second), StringComparison.Ordinal))
        {
            return true;
        }

        if (KeyOf(first) != KeyOf(second))
        {
            return false;
        }

        // A log may grow between two looks, so the second path is looked at between two looks at the first.
        FileStamp before = FileStamp.Of(first);
        FileStamp other = FileStamp.Of(second);
        FileStamp after = FileStamp.Of(first);
        return other.Length >= before.Length
            && other.Length <= after.Length
            && other.Written >= before.Written
            && other.Written <= after.Written;
    }

    /// <summary>
    /// Equal for all paths of one file, and seldom for others: the file's number, or else its path without links.
    /// </summary>
    public static string KeyOf(string path)
    {
        ulong number = NumberOf(path);
        if (number > 0)
        {
            return $"#{number}";
        }

        return NameComparison == StringComparison.Ordinal ? RealPath(path) : RealPath(path).ToUpperInvariant();
    }

    private static string RealPath(string path)
    {
        if (Path.GetDirectoryName(path) is not { Length: > 0 } folder)
        {
            return path;
        }

        try
        {
            string inRealFolder = Path.Join(RealPath(folder), Path.GetFileName(path));
            FileInfo entry = new(inRealFolder);
            bool isLink = entry.LinkTarget is not null && Path.Exists(inRealFolder);
            return isLink ? RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName) : inRealFolder;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return path;
        }
    }

    /// <summary>0 where the system does not say. .NET has no call for this.</summary>
    private static ulong NumberOf(string path)
    {
        try
        {
            if (OperatingSystem.IsWindows())
            {
                return WindowsFileIndex(path);
            }

            return OperatingSystem.IsLinux() ? LinuxInode(path) : 0;
        }
        catch (Exception fault) when (fault is EntryPointNotFoundException or DllNotFoundException)
        {
            return 0;
        }
    }

    private static ulong WindowsFileIndex(string path)
    {
        const uint ShareAll = 7;
        const uint OpenExisting = 3;
        const int IndexHighOffset = 44;
        const int IndexLowOffset = 48;

        // With no access asked for, even a file that another program holds for itself can be opened.
        using SafeFileHandle file = CreateFileW(
            path,
            access: 0,
            ShareAll,
            security: 0,
            OpenExisting,
            flags: 0,
            template: 0
        );
        Span<byte> information = stackalloc byte[52];
        if (file.IsInvalid || !GetFileInformationByHandle(file, information))
        {
            return 0;
        }

        ulong high = BinaryPrimitives.ReadUInt32LittleEndian(information[IndexHighOffset..]);
        ulong index = (high << 32) | BinaryPrimitives.ReadUInt32LittleEndian(information[IndexLowOffset..]);
        return index == ulong.MaxValue ? 0 : index;
    }

    // Unlike that of stat, the layout of statx is the same on every processor.
    private static ulong LinuxInode(string path)
    {
        const int CurrentFolder = -100;
        const uint WantsInode = 0x100;
        const int InodeOffset = 32;

        Span<byte> information = stackalloc byte[256];
        bool isKnown = Statx(CurrentFolder, path, flags: 0, WantsInode, information) == 0;
        return isKnown ? MemoryMarshal.Read<ulong>(information[InodeOffset..]) : 0;
    }

    [LibraryImport("kernel32.dll", StringMarshalling = StringMarshalling.Utf16)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static partial SafeFileHandle CreateFileW(
        string path,
        uint access,
        uint share,
        nint security,
        uint disposition,
        uint flags,
        nint template
    );

    [LibraryImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetFileInformationByHandle(SafeFileHandle file, Span<byte> information);

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Statx(int folder, string path, int flags, uint mask, Span<byte> information);
}
