using BioTrack.HostLink.Viewer.Reports;

namespace BioTrack.HostLink.Tests.Viewer;

public sealed class DecimatorTests
{
    [Fact]
    public void It_keeps_even_steps_and_both_ends()
    {
        var decimator = new Decimator<string>(limit: 4);

        foreach (int number in Enumerable.Range(0, 14)) decimator.Add($"{number}");

        Assert.Equal(["0", "4", "8", "12", "13"], decimator.Items);
    }
}
