using System.Text;
using BioTrack.Files;

namespace BioTrack.HostLink.Tests.Files;

public class TextFileTests
{
    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Every_encoding_and_line_ending_reads_the_same(string name, bool marked)
    {
        using var folder = new TempFolder();
        var encoding = Encoding.GetEncoding(name);
        byte[] mark = marked ? encoding.GetPreamble() : [];
        File.WriteAllBytes(folder["a"], [.. mark, .. encoding.GetBytes("a = 1\r\n# 60° wide\r")]);

        Assert.Equal("a = 1\n# 60° wide\n", TextFile.Read(folder["a"], 100));
    }

    [Fact]
    public void A_file_over_the_limit_is_refused()
    {
        using var folder = new TempFolder();
        var error = Assert.Throws<InputException>(() => TextFile.Read(folder.Write("a", "12345"), 4));
        Assert.Contains("the limit is 4", error.Message);
    }
}
