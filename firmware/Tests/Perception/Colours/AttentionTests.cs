using BioTrack.Core.Perception.Colours;

namespace BioTrack.Firmware.Tests.Perception.Colours;

public class AttentionTests
{
    private const int Left = 10, Right = 35, LeftPx = (2 * Left) + 1, RightPx = (2 * Right) + 1;

    [Theory]
    [InlineData(100, 0, 0, 0, Right)] // With no estimate the strongest wins.
    [InlineData(100, 0, LeftPx + 2, 6, Left)] // Agreement with the estimate outweighs strength.
    [InlineData(100, 0, LeftPx, 500, Right)] // A vague estimate does not.
    [InlineData(0, 0, LeftPx, 2, Right)] // A lone response is taken however far off.
    [InlineData(100, 150, 0, 0, -1)] // Nothing is taken at or below the threshold.
    public void It_weighs_strength_against_agreement(int left, int least, int expectedPx, int reachPx, int chosen) =>
        Assert.Equal(chosen, Attention.Choose(Responses(left), least, expectedPx, reachPx));

    [Theory]
    [InlineData(65)]
    [InlineData(250)]
    public void A_rejected_place_is_inhibited_through_a_turn_but_not_for_ever(int tickMs)
    {
        var attention = new Attention();
        int Choose()
        {
            int[] responses = Responses(100);
            attention.MaskInhibited(responses);
            return Attention.Choose(responses, 0, 0, 0);
        }

        attention.Inhibit(RightPx - 20, 4);
        attention.Advance(tickMs, 20);
        Assert.Equal(Left, Choose());

        for (int timeMs = 0; timeMs < 3000; timeMs += tickMs) attention.Advance(tickMs, 0);
        Assert.Equal(Right, Choose());
    }

    [Theory]
    [InlineData(-500, 4, 0)]
    [InlineData(500, 4, 0)]
    [InlineData(-2, 5, 2)]
    [InlineData(48, 500, ColourBand.Pairs)]
    public void A_mask_may_reach_beyond_the_frame(float column, float reachPx, int cleared)
    {
        int[] responses = [.. Enumerable.Repeat(1, ColourBand.Pairs)];
        Attention.Mask(responses, column, reachPx);

        Assert.Equal(cleared, responses.Count(response => response == 0));
    }

    private static int[] Responses(int left)
    {
        int[] responses = new int[ColourBand.Pairs];
        (responses[Left], responses[Right]) = (left, 150);
        return responses;
    }
}
