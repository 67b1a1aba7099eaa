namespace System;

internal readonly struct SpanByte(byte[] array, int start, int length)
{
    internal Span<byte> Span => array.AsSpan(start, length);
}
