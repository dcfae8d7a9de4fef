using System.Formats.Tar;
using System.IO.Compression;
using System.Text;

namespace Ace.Tests;

/// <summary>Makes logs, and archives of them.</summary>
internal static class Archives
{
    /// <summary>A log whose records have the field n, counting from the first, and some filler that packs badly.</summary>
    public static byte[] Numbers(int first, int count) =>
        Encoding.ASCII.GetBytes(
            string.Concat(
                Enumerable.Range(first, count).Select(n => $"n={n} code=x{(uint)n * 2654435761:x8} end=yes\n")
            )
        );

    /// <summary>Packs with a program and its options, such as "xz -9".</summary>
    public static byte[] Pack(string packer, byte[] bytes) => Programs.Run($"{packer} -c", bytes);

    public static byte[] Zip(params (string Name, byte[] Bytes)[] members) => Zip(CompressionLevel.Optimal, members);

    public static byte[] Zip(CompressionLevel level, params (string Name, byte[] Bytes)[] members)
    {
        using MemoryStream packed = new();
        using (ZipArchive zip = new(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in members)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name, level);
                entry.LastWriteTime = Make.Noon;
                using Stream member = entry.Open();
                member.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Tar(params (string Name, byte[] Bytes)[] members) => Tar(TarEntryFormat.Ustar, members);

    public static byte[] Tar(TarEntryFormat format, params (string Name, byte[] Bytes)[] members)
    {
        using MemoryStream packed = new();
        using (TarWriter tar = new(packed, leaveOpen: true))
        {
            foreach ((string name, byte[] bytes) in members)
            {
                TarEntry entry = format switch
                {
                    TarEntryFormat.V7 => new V7TarEntry(TarEntryType.V7RegularFile, name),
                    TarEntryFormat.Gnu => new GnuTarEntry(TarEntryType.RegularFile, name),
                    TarEntryFormat.Pax => new PaxTarEntry(TarEntryType.RegularFile, name),
                    _ => new UstarTarEntry(TarEntryType.RegularFile, name),
                };
                entry.DataStream = new MemoryStream(bytes);
                entry.ModificationTime = Make.Noon;
                tar.WriteEntry(entry);
            }
        }

        return packed.ToArray();
    }
}
