using System.Text;
using BioTrack.Files;
using BioTrack.VideoTracking.Boxes;
using BioTrack.VideoTracking.Boxes.Scoring;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.Boxes;

public sealed class ScoringTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("11,21,30.5,40\n0,0,0,0\n13,23,30,40\n")]
    [InlineData("11\t21\t30.5\t40\r\nNaN\tNaN\tNaN\tNaN\r\n13\t23\t30\t40")]
    [InlineData("Bolt, final\n\nX;Y;Width;Height\n11;21;30,5;40\n;;;\n-1;-1;-1;-1\n13;23;30;40;\n")]
    [InlineData("# by the lab\n 11, 21, 30.5, 40\n0 0 0 0\n\"13\",\"23\",\"30\",\"40\"\n")]
    [InlineData("frame,x,y,w,h\n0,10,20,30.5,40\n2,12,22,30,40\n")]
    [InlineData("Boxes\nH;W;Y;X;Frame\n40;30;22;12;2\n;;;;1\n40;30,5;20;10;0\n")]
    [InlineData("10,60,10,20,40.5,20,40.5,60\n0\n27,22,42,42,27,62,12,42\n")]
    [InlineData("10;20;40,5;20;40,5;60;10;60\r\nnan;nan;nan;nan;nan;nan;nan;nan\r\n12;22;30;40\r\n")]
    public void A_list_counts_pixels_from_1_and_corners_and_tables_from_0_however_they_were_saved(string text)
    {
        foreach (Encoding encoding in new[] { Encoding.ASCII, Encoding.UTF8, Encoding.Unicode })
        {
            File.WriteAllText(folder["truth"], text, encoding);

            var truth = GroundTruth.Read(folder["truth"]);

            Assert.Equal<Box?>(
                [Box.FromCorner(10, 20, 30.5f, 40), null, Box.FromCorner(12, 22, 30, 40), null],
                [truth[0], truth[1], truth[2], truth[3]]);
        }
    }

    [Theory]
    [InlineData("1,2,3,4\n1,2,3\n", "line 2")]
    [InlineData("1,2,3,4\nwhat,2,3,4\n", "line 2")]
    [InlineData("l1,2,3,4\n1,2,3,4\n", "line 1")]
    [InlineData("#DIV/0!,2,3,4\n1,2,3,4\n", "line 1")]
    [InlineData("about 1,2,3,4\n1,2,3,4\n", "line 1")]
    [InlineData("x1,y1,x2,y2\n1,2,3,4\n", "line 1")]
    [InlineData("1,2,3,4,5,6,7,8\n", "four numbers")]
    [InlineData("0,0,9,9,9,0,0,9\n", "corners in order")]
    [InlineData("1,2,3,4\n0,0,9,0,9,9,0,9\n", "line 2")]
    [InlineData("1,2,3,1e30\n", "limit")]
    [InlineData("frame,x,y,w\n0,1,2,3\n", "no column h")]
    [InlineData("frame,x,y,w,h\n0,1,2,3,4\n0,1,2,3,4\n", "line 3: frame 0 already")]
    [InlineData("", "no boxes")]
    public void A_bad_file_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => GroundTruth.Read(folder.Write("truth", text))).Message);

    [Fact]
    public void The_lost_flag_is_right_where_the_target_is_hidden_or_the_box_is_elsewhere()
    {
        Box here = Box.FromCorner(0, 0, 30, 30), there = Box.FromCorner(29, 0, 30, 30);
        var flag = new LostFlagScore();
        Assert.Null(flag.Recall);

        flag.Add(here, isLost: true, truth: null);
        flag.Add(here, isLost: true, there);
        flag.Add(here, isLost: false, there);
        flag.Add(here, isLost: false, truth: null);
        flag.Add(here, isLost: true, here);
        for (int i = 0; i < 3; i++) flag.Add(here, isLost: false, here);

        Assert.Equal((0.5, 2 / 3.0, 0.25), (flag.Recall, flag.Precision, flag.FalseAlarmRate));
    }

    [Fact]
    public void The_measures_are_the_benchmarks()
    {
        var truth = Box.FromCorner(0, 0, 30, 30);
        var score = new BoxScore();

        score.Add(truth, truth);
        score.Add(Box.FromCorner(10, 0, 30, 30), truth); // 600 / 1200 is not above one half.
        score.Add(Box.FromCorner(30, 40, 30, 30), truth);

        Assert.Equal((1 / 3.0, 2 / 3.0, 0.5, 20),
            (score.SuccessRate, score.Precision, score.MeanOverlap, score.MeanCentreErrorPx));
    }
}
