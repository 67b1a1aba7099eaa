namespace BioTrack.Firmware.Tests.Portability;

/// <summary>Code for the rules to read. None of it is run.</summary>
internal static class Samples
{
    internal enum Colour { Red }

    internal static class GenericMethod { public static T Same<T>(T value) => value; }

    internal static class GenericLocal { public static int Count() => new List<int>().Count; }

    internal static class Tuple { public static (int, int) Pair() => (1, 2); }

    internal static class Grid { public static object Make() => new int[2, 2]; }

    internal static class Pointer { public static unsafe int Read(int* place) => *place; }

    internal static class SquareRoot { public static double Of(double value) => Math.Sqrt(value); }

    internal static class DivideByZero { public static float Of(float value) => value / 0f; }

    internal static class NotANumber { public static float Unknown() => float.NaN; }

    internal static class Infinity { public static float Far() => float.PositiveInfinity; }

    internal static class Borrower { public static readonly int First = Allowed.Table[0]; }

    internal static class IndirectBorrower { public static readonly int First = Allowed.Look(0); }

    internal static class CheckedSum { public static int Of(int a, int b) => checked(a + b); }

    internal static class CheckedCast { public static byte Of(int value) => checked((byte)value); }

    internal static class EnumName { public static string Of(Colour colour) => colour.ToString(); }

    internal static class Widen { public static void Copy(byte[] from, int[] to) => Array.Copy(from, 0, to, 0, 4); }

    internal static class Dice { public static int Roll() => new Random(1).Next(); }

    internal static class SignedShift { public static long Of(ulong[] words) => (long)(words[0] << 48) >> 48; }

    internal static class SignedWidening { public static long Of(uint value) => (int)value; }

    /// <summary>The near misses.</summary>
    internal static class Allowed
    {
        public static readonly int[] Table = [1, 2, 3, 4];
        public static readonly int First = Table[0];

        public static int Look(ulong index) => Table[index];

        public static int[][] Jagged() => [Table, Table];

        public static void Copy(byte[] from, byte[] to) => Array.Copy(from, 0, to, 0, 4);

        public static int Lane(ulong word, bool high) => (high ? (short)(word >> 48) : (int)word) >> 1;

        public static float Ratio(uint count, float total) => count / total;
    }
}
