using System.Buffers;
using BioTrack.Files;

namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>
/// Walks a file from front to back and notes what is intact. It relies on no one part of the file: after damage it
/// looks for the next record that proves itself, and it takes declarations from wherever a copy survives.
/// </summary>
internal sealed class McapScanner
{
    /// <summary>The reader holds about two extents of messages in memory.</summary>
    private const int ExtentBytes = 64 << 10;

    /// <summary>A file with neither of MCAP's marks is searched this far for a record, and then refused.</summary>
    private const int SearchLimitBytes = 16 << 20;

    private static readonly SearchValues<byte> WorthFinding = SearchValues.Create(
        (byte)McapOpcode.Schema, (byte)McapOpcode.Channel, (byte)McapOpcode.Message, (byte)McapOpcode.Chunk,
        (byte)McapOpcode.Attachment, (byte)McapOpcode.Metadata, (byte)McapOpcode.DataEnd);

    private readonly McapSource _source;
    private readonly McapParser _parser;
    private readonly McapContents _found;
    private readonly McapDeclarations _declarations = new();
    private readonly McapIndexCheck _indexes = new();
    private readonly bool _isUnchunked;
    private readonly long _end;
    private long _verifiedFrom = long.MaxValue, _lastDamageAt = -1, _extentMessageBytes;
    private bool _isMarked, _mayBeInsideChunk, _sawDataEnd, _summaryHasSchemas, _summaryHasChannels;

    private McapScanner(McapSource source, McapParser parser, bool isUnchunked)
    {
        (_source, _parser, _isUnchunked) = (source, parser, isUnchunked);
        long markAt = source.Length - McapFormat.Magic.Length;
        _found = new McapContents { HasFooter = markAt > McapFormat.Magic.Length && source.HasMagicAt(markAt) };
        _end = _found.HasFooter ? markAt : source.Length;
    }

    /// <param name="name">What messages call the file.</param>
    public static McapContents Scan(McapSource source, McapParser parser, string name)
    {
        var scanner = new McapScanner(source, parser, isUnchunked: false);
        McapContents found = scanner.Scan();
        if (!scanner._isMarked) throw new InputException($"{name}: is not an MCAP log.");
        if (found.SkippedBytes > 0 && !parser.SawChunk)
            found = new McapScanner(source, parser, isUnchunked: true).Scan();
        if (found.MessageCounts.Count == 0 && parser.UnknownCompression is { } compression)
            throw new InputException($"{name}: is compressed with '{compression}'; only zstd and lz4 are read.");
        return found;
    }

    private McapContents Scan()
    {
        _found.IsDamaged = !_source.HasMagicAt(0);
        _isMarked = !_found.IsDamaged || _found.HasFooter;
        if (_found.HasFooter) VerifySummary();

        // A record with no checksum may have lost bytes, and then its length reaches into the record after it.
        long searchFrom = 0;
        for (long at = McapFormat.Magic.Length; at < _end;)
        {
            if (_parser.TryParse(at) is { } parsed && parsed.Next <= _end && IsCredible(parsed))
            {
                searchFrom = parsed.Record is McapChunk or McapAttachment ? parsed.Next : at + 1;
                Take(parsed, at);
                at = parsed.Next;
                continue;
            }

            _found.IsDamaged = _mayBeInsideChunk = true;
            long next = Search(searchFrom);
            _found.SkippedBytes += Math.Max(0, next - at);
            (at, searchFrom, _lastDamageAt) = (next, next + 1, next - 1);
        }

        _found.Channels = _declarations.Channels();
        foreach (ushort id in _found.Channels.Keys) _found.Undeclared.Remove(id);
        bool summaryLacksOne = _summaryHasSchemas && _summaryHasChannels && _declarations.AnyUnverified;
        _found.IsDamaged |= _declarations.AreDamaged || summaryLacksOne || !_indexes.Holds(_found)
            || (_found.HasFooter && !_sawDataEnd);
        return _found;
    }

    private void VerifySummary()
    {
        long footerAt = _end - McapFormat.PrefixBytes - McapFormat.FooterBytes;
        _found.IsDamaged |= footerAt < 0;
        if (footerAt < 0) return;
        var footer = new McapFieldReader(_source.Read(footerAt, (int)(_end - footerAt)));
        bool isFooter = (footer.U8(), footer.U64()) == ((byte)McapOpcode.Footer, McapFormat.FooterBytes);
        (long summaryAt, _, uint crc) = (footer.U64(), footer.U64(), footer.U32());
        if (!isFooter || summaryAt < 0 || summaryAt > footerAt) _found.IsDamaged = true;
        else if (crc == 0 || summaryAt == 0) return;
        else if (crc == _source.Crc(summaryAt, _end - sizeof(uint))) _verifiedFrom = summaryAt;
        else _found.IsDamaged = true;
    }

    /// <summary>
    /// A message in a chunk that failed its checksum looks like any other, but may hold false numbers.
    /// </summary>
    private bool IsCredible(McapParsed parsed) => parsed.Record switch
    {
        McapMessage when _mayBeInsideChunk && !_isUnchunked => false,
        McapMessage message => McapFormat.IsJson(message.Data.Span) || _parser.IsBoundary(parsed.Next),
        _ => parsed.FitsExactly || _parser.IsBoundary(parsed.Next),
    };

    /// <summary>The next place where a record proves itself, or the end.</summary>
    private long Search(long from)
    {
        for (long at = from; at < _end && (_isMarked || at < SearchLimitBytes); at++)
        {
            ReadOnlySpan<byte> bytes = _source.Read(at, McapFormat.PrefixBytes).Span;
            bool hasSmallLength = bytes is [_, _, _, _, _, _, 0, 0, 0];
            if (!hasSmallLength || !WorthFinding.Contains(bytes[0])) continue;
            if (bytes[0] == (byte)McapOpcode.Message && !_isUnchunked) continue;
            if (_parser.TryParse(at) is { } parsed && parsed.Next <= _end && ProvesItself(parsed)) return at;
        }

        return _end;
    }

    private bool ProvesItself(McapParsed parsed) => parsed.Record switch
    {
        McapMessage message => McapFormat.IsJson(message.Data.Span)
            || (_declarations.HasChannel(message.ChannelId) && _parser.TryParse(parsed.Next)?.Record is McapMessage),
        McapSchemaRecord { Schema.Name: "" } or McapChannelRecord { Channel.Topic: "" } or McapMetadata { Name: "" }
            or McapChunk { Records: [] } => false,
        McapDataEnd => parsed.FitsExactly && _parser.IsBoundary(parsed.Next),
        _ => parsed.FitsExactly,
    };

    private void Take(McapParsed parsed, long at)
    {
        _indexes.Add(parsed.Record, at);
        switch (parsed.Record)
        {
            case McapHeader header when at == McapFormat.Magic.Length:
                _found.Profile = header.Profile;
                break;
            case McapChunk chunk:
                (_isMarked, _mayBeInsideChunk) = (true, false);
                foreach ((_, McapRecord record) in chunk.Records) Take(record, chunk.IsVerified, at, parsed.Next);
                break;
            case McapMetadata metadata:
                _found.Metadata.Add(metadata);
                break;
            case McapAttachment attachment:
                _found.Attachments.Add(attachment);
                break;
            case McapDataEnd { Crc: var crc }:
                _sawDataEnd = true;
                _found.IsDamaged = _found.IsDamaged || (crc != 0 && crc != _source.Crc(0, at));
                break;
            default:
                _summaryHasSchemas |= parsed.Record is McapSchemaRecord && at >= _verifiedFrom;
                _summaryHasChannels |= parsed.Record is McapChannelRecord && at >= _verifiedFrom;
                Take(parsed.Record, isVerified: at >= _verifiedFrom, at, parsed.Next);
                break;
        }
    }

    /// <param name="at">With <paramref name="next"/>, the bounds of the record or of the chunk that holds it.</param>
    private void Take(McapRecord record, bool isVerified, long at, long next)
    {
        if (record is McapSchemaRecord schema) _declarations.Add(schema, isVerified);
        if (record is McapChannelRecord channel) _declarations.Add(channel, isVerified);
        if (record is not McapMessage { ChannelId: var id } message) return;

        _found.MessageCounts[id] = _found.MessageCounts.GetValueOrDefault(id) + 1;
        if (!_declarations.HasChannel(id) && !_found.Undeclared.ContainsKey(id))
            (_found.Undeclared[id], _found.IsDamaged) = (message with { Data = message.Data.ToArray() }, true);

        List<McapExtent> extents = _found.Extents;
        bool continues = extents is [.., var last]
            && (last.To == next || (_extentMessageBytes < ExtentBytes && _lastDamageAt < last.From));
        if (continues) extents[^1] = new(extents[^1].From, next, Math.Min(extents[^1].EarliestNs, message.TimeNs));
        else extents.Add(new(at, next, message.TimeNs));
        _extentMessageBytes = (continues ? _extentMessageBytes : 0) + McapFormat.PrefixBytes + message.Data.Length;
    }
}
