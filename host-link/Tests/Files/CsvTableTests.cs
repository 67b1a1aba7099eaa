using System.Text;
using BioTrack.Files;

namespace BioTrack.HostLink.Tests.Files;

public class CsvTableTests
{
    [Fact]
    public void A_long_comment_may_stand_above_the_header()
    {
        string text = $"{string.Concat(Enumerable.Repeat("# key: value\n\"# a, b\"\n", 30))}frame,x\n3,4\n";

        using var table = new CsvTable(new MemoryStream(Encoding.UTF8.GetBytes(text)), "t.csv", "frame");

        Assert.Equal((true, 3, 62), (table.Read(), table.WholeNumber("frame"), table.Line));
    }

    [Theory]
    [InlineData("obj_id,x\n1,0.5\n2,-1.25\n")]
    [InlineData("obj_id,x\r\n1,0.5\r\n2,-1.25")]
    [InlineData("obj_id,x\r1,0.5\r2,-1.25\r")]
    [InlineData("X;Obj ID;note\n0,5;1;\"a;\nb\"\n−1,25;2\n")]
    [InlineData("My flies\n\n\"obj_id\"\t\"x\"\n\"1\"\t5e-1\n\t\n2.0\t-1.25\n")]
    [InlineData("# obj_id, x\n 1 , 0.5 ,\n# a remark\n\n2,-1.25\n")]
    [InlineData("obj_id,x\n#\n1,0.5\n#Look! a 5\" nail, \"bent\n#3,4\n2,-1.25\n#")]
    public void Every_way_to_save_a_table_reads_the_same(string text)
    {
        foreach (Encoding encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode])
            Assert.Equal([(1, 0.5), (2, -1.25)], Rows([.. encoding.Preamble, .. encoding.GetBytes(text)]));
    }

    [Theory]
    [InlineData("", "t.csv: has no column obj_id, x")]
    [InlineData("obj_id,y\n1,2\n", "t.csv: has no column x")]
    [InlineData("obj_id,x,X\n1,2,3\n", "line 1: has two columns named x")]
    [InlineData("title\r\nobj_id,x\r\n1,2\r\n\r\n1,two\r\n", "line 5: x is 'two', which is not a number")]
    [InlineData("obj_id,x\n1.5,2\n", "line 2: obj_id is '1.5', which is not a whole number")]
    [InlineData("obj_id,x\n1,NaN\n", "line 2: x is 'NaN'")]
    [InlineData("obj_id,x\n1,0,5\n", "line 2: has 3 fields, but the header has 2")]
    [InlineData("obj_id,x,note\n1,2,\"never closed\n3,4,\n", "line 2: has a stray quote")]
    [InlineData("obj_id,x\n1,2\n# a remark\n#DIV/0!,2\n", "line 4: obj_id is '#DIV/0!'")]
    [InlineData("x;obj_id\r\n#WERT!;2\r\n", "line 2: x is '#WERT!'")]
    [InlineData("obj_id,x\n#N/A,2", "line 2: obj_id is '#N/A'")]
    [InlineData("obj_id,x\n#NAME?", "line 2: obj_id is '#NAME?'")]
    public void A_fault_is_named_with_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Rows(Encoding.UTF8.GetBytes(text))).Message);

    [Theory]
    [InlineData("")]
    [InlineData("obj_id,x\n")]
    public void An_endless_line_is_refused(string start) => Assert.Contains("limit", Assert.Throws<InputException>(
        () => Rows(Encoding.UTF8.GetBytes(start + new string('1', 1 << 20)))).Message);

    private static List<(long, double)> Rows(byte[] bytes)
    {
        using var table = new CsvTable(new MemoryStream(bytes), "t.csv", "obj_id", "x");
        List<(long, double)> rows = [];
        while (table.Read()) rows.Add((table.WholeNumber("obj_id"), table.Number("x")));
        return rows;
    }
}
