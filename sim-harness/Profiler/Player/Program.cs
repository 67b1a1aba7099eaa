using System;

namespace BioTrack.Profiler.Player;

/// <summary>
/// Runs on the real interpreter. It plays one chase from the reels that were loaded with it, and prints what
/// each tick put out. A reel holds records, each after its 32-bit length: first the setup, then the cues.
/// </summary>
internal static class Program
{
    public static void Main()
    {
        ReplayRunner? deck = null;
        for (int number = 0; Type.GetType(TickInput.ReelName(number)) is { } carrier; number++)
        {
            byte[] reel = Convert.FromBase64String((string)carrier.GetMethod(TickInput.ReelMethod).Invoke(null, null));
            for (int at = 0; at < reel.Length;)
            {
                byte[] record = new byte[BitConverter.ToInt32(reel, at)];
                Array.Copy(reel, at + sizeof(int), record, 0, record.Length);
                at += sizeof(int) + record.Length;
                if (deck == null) deck = new ReplayRunner(record);
                else Play(deck, record);
            }
        }
    }

    private static void Play(ReplayRunner deck, byte[] cue)
    {
        deck.Load(cue);

        // Both calls do nothing to an object without a finaliser. They tell callgrind where a tick starts and ends.
        GC.ReRegisterForFinalize(deck);
        deck.Tick();
        GC.SuppressFinalize(deck);
        Console.WriteLine(TickInput.OutputPrefix + deck.Output());
    }
}
