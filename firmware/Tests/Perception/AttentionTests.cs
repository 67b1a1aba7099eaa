using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Perception.Motion;

namespace BioTrack.Firmware.Tests.Perception;

public class AttentionTests
{
    private const int Left = 10, Right = 35, LeftPx = (2 * Left) + 1, RightPx = (2 * Right) + 1;

    private readonly Attention _attention = new();

    [Fact]
    public void With_no_estimate_the_strongest_wins() =>
        Assert.Equal(Right, _attention.Choose(Responses(100, 150), 0, 0, 0));

    [Fact]
    public void Agreement_with_the_estimate_outweighs_strength() =>
        Assert.Equal(Left, _attention.Choose(Responses(100, 150), 0, LeftPx + 2, 6));

    [Fact]
    public void A_vague_estimate_does_not() =>
        Assert.Equal(Right, _attention.Choose(Responses(100, 150), 0, LeftPx, 500));

    [Fact]
    public void A_lone_response_is_taken_however_far_off() =>
        Assert.Equal(Right, _attention.Choose(Responses(0, 50), 0, LeftPx, 2));

    [Fact]
    public void Nothing_is_chosen_at_or_below_the_threshold() =>
        Assert.Equal(-1, _attention.Choose(Responses(100, 150), 150, 0, 0));

    [Fact]
    public void A_place_that_disappointed_is_passed_over_through_a_turn_but_not_for_ever()
    {
        _attention.PassOver(RightPx - 20);
        _attention.Slide(20);
        Assert.Equal(Left, _attention.Choose(Responses(100, 150), 0, 0, 0));

        for (int tick = 0; tick < 50; tick++) _attention.Slide(0);
        Assert.Equal(Right, _attention.Choose(Responses(100, 150), 0, 0, 0));
    }

    private static int[] Responses(int left, int right)
    {
        int[] responses = new int[Estmd.Columns];
        (responses[Left], responses[Right]) = (left, right);
        return responses;
    }
}
