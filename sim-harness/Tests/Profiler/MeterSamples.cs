namespace BioTrack.Sim.Tests.Profiler;

/// <summary>Code for the meter to instrument. Each method takes and returns a number.</summary>
internal static class MeterSamples
{
    private static readonly int[] Table = new int[8];
    private static readonly Holder Held = new();
    private static readonly byte[] From = new byte[512], To = new byte[512];

    public static int EmptyLoop(int passes)
    {
        int sum = 0;
        for (int i = 0; i < passes; i++)
        {
        }

        return sum;
    }

    public static int Add(int passes)
    {
        int sum = 0;
        for (int i = 0; i < passes; i++) sum += passes;
        return sum;
    }

    public static int ReadElement(int passes)
    {
        int[] table = Table;
        int sum = 0;
        for (int i = 0; i < passes; i++) sum = table[5];
        return sum;
    }

    public static int ReadField(int passes)
    {
        Holder held = Held;
        int sum = 0;
        for (int i = 0; i < passes; i++) sum = held.Value;
        return sum;
    }

    public static int CallStatic(int passes)
    {
        int sum = 0;
        for (int i = 0; i < passes; i++) sum = Same(i);
        return sum;
    }

    public static int Copy512Bytes(int passes)
    {
        byte[] from = From, to = To;
        for (int i = 0; i < passes; i++) Array.Copy(from, 0, to, 0, 512);
        return to[0];
    }

    public static int NewObject(int value) => new Holder { Value = value }.Value;

    public static int NewArray(int length) => new int[length].Length;

    public static int Box(int value) => Convert.ToInt32((object)value, null);

    public static int Text(int index) => "a string"[index];

    public static int StructLocal(int value)
    {
        var pair = new Pair { First = value };
        return pair.First + pair.First;
    }

    public static int DivideFloat(int divisor) => (int)(1f / divisor);

    public static int Branches(int value)
    {
        try
        {
            return value switch
            {
                0 => 10,
                1 => 11,
                2 => Table[value + 100],
                _ => value > 5 && value % 2 == 0 ? 12 : 13,
            };
        }
        catch (IndexOutOfRangeException)
        {
            return -1;
        }
    }

    private static int Same(int value) => value;

    private sealed class Holder
    {
        public int Value;
    }

    private struct Pair
    {
        public int First;
    }
}
