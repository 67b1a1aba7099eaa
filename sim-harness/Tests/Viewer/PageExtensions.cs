using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BioTrack.Sim.Tests.Viewer;

/// <summary>The pixels of one colour in a canvas: how many, and their bounds as fractions of its sides.</summary>
internal sealed record PixelPatch(int Count, double Left, double Top, double Right, double Bottom)
{
    public double Width => Right - Left;
    public double Height => Bottom - Top;
    public double MiddleX => (Left + Right) / 2;
    public double MiddleY => (Top + Bottom) / 2;
}

/// <summary>What the tests of pages read off them.</summary>
internal static class PageExtensions
{
    private const string FindColour =
        """
        (canvas, colour) => {
          const hex = colour.startsWith('#') ? colour : getComputedStyle(canvas).getPropertyValue(`--${colour}`);
          const wanted = [1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16));
          const { data, width, height } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
          let [count, left, top, right, bottom] = [0, 1, 1, 0, 0];
          for (let at = 0; at < data.length; at += 4) {
            const differs = wanted.some((level, channel) => Math.abs(data[at + channel] - level) > 6);
            if (differs || data[at + 3] < 250) continue;
            const [x, y] = [at / 4 % width / width, Math.floor(at / 4 / width) / height];
            [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
            count++;
          }
          return [count, left, top, right, bottom];
        }
        """;

    /// <param name="colour">As #rrggbb, or the name of a colour of the style sheet.</param>
    public static async Task<PixelPatch> FindAsync(this IPage page, string canvas, string colour)
    {
        double[] found = await page.Locator(canvas).EvaluateAsync<double[]>(FindColour, colour);
        return new PixelPatch((int)found[0], found[1], found[2], found[3], found[4]);
    }

    /// <summary>Waits for an element to hold some text.</summary>
    public static Task ShowsAsync(this IPage page, string selector, string text) =>
        Expect(page.Locator(selector)).ToContainTextAsync(text);

    /// <summary>Waits for an element to hold that text and no other.</summary>
    public static Task ReadsAsync(this IPage page, string selector, string text) =>
        Expect(page.Locator(selector)).ToHaveTextAsync(text);

    public static Task SeekAsync(this IPage page, double timeS) => page.Locator("#seek").EvaluateAsync(
        "(slider, t) => { slider.value = t; slider.dispatchEvent(new Event('input')); }", timeS);

    public static Task<bool> FitsWidthAsync(this IPage page) =>
        page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth");
}
