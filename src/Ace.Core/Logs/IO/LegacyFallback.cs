using System.Text;

namespace Ace.Logs;

/// <summary>
/// Reads bytes that are not valid in the file's encoding as Windows-1252, the likeliest alternative, and says that it
/// did.
/// </summary>
internal sealed class LegacyFallback(Action onUse) : DecoderFallback
{
    private static readonly Encoding s_western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(onUse);

    private sealed class Buffer(Action onUse) : DecoderFallbackBuffer
    {
        private string _characters = "";
        private int _next;

        public override int Remaining => _characters.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            onUse();
            _characters = s_western.GetString(bytesUnknown);
            _next = 0;
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? _characters[_next++] : '\0';

        public override bool MovePrevious()
        {
            if (_next == 0)
            {
                return false;
            }

            _next--;
            return true;
        }
    }
}
