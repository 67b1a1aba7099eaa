using System;

namespace BioTrack.Profiler.Player;

/// <summary>
/// Runs on the real interpreter. It plays one chase from the carriers that were loaded with it, and prints what
/// each tick put out. A carrier holds records, each after its 32-bit length: first the setup, then the inputs.
/// </summary>
internal static class Program
{
    public static void Main()
    {
        ReplayRunner? runner = null;
        for (int number = 0; Type.GetType(TickInput.CarrierName(number)) is { } type; number++)
        {
            string text = (string)type.GetMethod(TickInput.CarrierMethod).Invoke(null, null);
            byte[] carrier = Convert.FromBase64String(text);
            for (int at = 0; at < carrier.Length;)
            {
                byte[] record = new byte[BitConverter.ToInt32(carrier, at)];
                Array.Copy(carrier, at + sizeof(int), record, 0, record.Length);
                at += sizeof(int) + record.Length;
                if (runner == null) runner = new ReplayRunner(record);
                else Play(runner, record);
            }
        }
    }

    private static void Play(ReplayRunner runner, byte[] input)
    {
        runner.Load(input);

        // Both calls do nothing to an object without a finaliser. They tell callgrind where a tick starts and ends.
        GC.ReRegisterForFinalize(runner);
        runner.Tick();
        GC.SuppressFinalize(runner);
        Console.WriteLine(TickInput.OutputPrefix + runner.Output());
    }
}
