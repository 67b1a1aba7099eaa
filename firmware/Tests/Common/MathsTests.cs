using BioTrack.Core.Common;

namespace BioTrack.Firmware.Tests.Common;

/// <summary>Each function is held to the accuracy that its summary promises.</summary>
public class MathsTests
{
    [Fact]
    public void Sine_and_cosine_are_within_a_ten_thousandth()
    {
        Assert.All(
            Sweep(-1.5 * Math.PI, 1.5 * Math.PI), angle => Assert.Equal(Math.Sin(angle), Angle.Sin(angle), 1e-4));
        Assert.All(Sweep(-Math.Tau, Math.Tau), angle => Assert.Equal(Math.Cos(angle), Angle.Cos(angle), 1e-4));
    }

    [Fact]
    public void Wrapping_keeps_the_direction() => Assert.All(Sweep(-100, 100), angle =>
    {
        Assert.InRange(Angle.Wrap(angle), -Math.PI - 1e-4, Math.PI + 1e-4);
        Assert.Equal(0, Math.IEEERemainder(Angle.Wrap(angle) - angle, Math.Tau), 1e-4);
    });

    [Theory]
    [InlineData(1e-6f)]
    [InlineData(1)]
    [InlineData(1e6f)]
    public void Direction_and_length_are_within_a_thousandth(float length) =>
        Assert.All(Sweep(-Math.PI, Math.PI), angle =>
        {
            float x = length * MathF.Cos(angle), y = length * MathF.Sin(angle);
            Assert.Equal(0, Math.IEEERemainder(Angle.Of(x, y) - angle, Math.Tau), 1e-3);
            Assert.Equal(1, Scalar.Length(x, y) / length, 1e-3);
        });

    [Fact]
    public void The_root_is_within_a_thousandth() =>
        Assert.All(
            Sweep(-11.9, 30),
            power => Assert.Equal(1, Scalar.Root(MathF.Pow(10, power)) / Math.Pow(10, power / 2), 1e-3));

    [Fact]
    public void Nothing_gives_zero() =>
        Assert.Equal([0, 0, 0, 0], [Angle.Of(0, 0), Scalar.Length(0, 0), Scalar.Root(0), Scalar.Root(-1)]);

    private static IEnumerable<float> Sweep(double from, double to) =>
        Enumerable.Range(0, 2001).Select(step => (float)double.Lerp(from, to, step / 2000.0));
}
