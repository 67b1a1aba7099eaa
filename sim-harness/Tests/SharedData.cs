namespace BioTrack.Sim.Tests;

/// <summary>Finds the checkout, and the public data that may lie beside it.</summary>
internal static class SharedData
{
    public static string Checkout { get; } = FindCheckout();

    /// <summary>A path under ../shared/data. Skips the test where that is absent.</summary>
    public static string Path(string relative)
    {
        string path = System.IO.Path.GetFullPath($"../shared/data/{relative}", Checkout);
        Assert.SkipUnless(System.IO.Path.Exists(path), $"Needs ../shared/data/{relative} beside the checkout.");
        return path;
    }

    private static string FindCheckout()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists($"{folder.FullName}/BioTrack.Robot.sln")) folder = folder.Parent!;
        return folder.FullName;
    }
}
