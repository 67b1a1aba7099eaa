using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>Sixteen complex numbers, one for each of sixteen feature channels, worked on at once.</summary>
internal readonly struct ComplexVector(Vector512<float> real, Vector512<float> imaginary)
{
    public readonly Vector512<float> Real = real, Imaginary = imaginary;

    public ComplexVector Conjugate { [MethodImpl(Jit.Inline)] get => new(Real, -Imaginary); }

    public ComplexVector TimesI { [MethodImpl(Jit.Inline)] get => new(-Imaginary, Real); }

    public Vector512<float> Power { [MethodImpl(Jit.Inline)] get => Real * Real + Imaginary * Imaginary; }

    /// <summary>The sum of all 32 parts, for a cell of a map.</summary>
    public float Total { [MethodImpl(Jit.Inline)] get => Vector512.Sum(Real + Imaginary); }

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator +(in ComplexVector a, in ComplexVector b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator -(in ComplexVector a, in ComplexVector b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(Jit.Inline)]
    public static ComplexVector operator *(in ComplexVector a, float factor) =>
        new(a.Real * factor, a.Imaginary * factor);

    /// <summary>Every lane times one complex number.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexVector Times(float re, float im) => new(Real * re - Imaginary * im, Real * im + Imaginary * re);

    /// <summary>Lane by lane, this times the conjugate of the other: correlation, in the frequency domain.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexVector TimesConjugate(in ComplexVector other) =>
        new(Real * other.Real + Imaginary * other.Imaginary, Imaginary * other.Real - Real * other.Imaginary);
}
