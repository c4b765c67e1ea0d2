namespace RiskPipeline.Quant.Numerics;

/// <summary>SplitMix64 (Steele, Lea and Flood, 2014): the same numbers from a seed on every machine and runtime.</summary>
internal struct SplitMix(ulong seed)
{
    private ulong _state = seed;

    /// <summary>The stream of a name in one round.</summary>
    public static SplitMix For(string name, ulong round) => For(Key(name), round);

    public static SplitMix For(ulong key, ulong round) => new SplitMix(key ^ new SplitMix(round).Next()).Fork();

    /// <summary>FNV-1a: the same on every run, unlike a string's hash code.</summary>
    public static ulong Key(string name) => name.Aggregate(0xCBF29CE484222325, (hash, letter) => (hash ^ letter) * 0x100000001B3);

    public ulong Next()
    {
        var bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>A stream of its own, so that how much one user draws does not change what another gets.</summary>
    public SplitMix Fork() => new(Next());

    /// <summary>Strictly between 0 and 1.</summary>
    public double Uniform() => ((long)(Next() >> 12) + 0.5) / (1L << 52);

    public double Exponential() => -Math.Log(Uniform());

    public int Below(int limit) => (int)(((Next() >> 32) * (ulong)limit) >> 32);

    public void Shuffle(Span<double> values)
    {
        for (var last = values.Length - 1; last > 0; last--)
        {
            var other = Below(last + 1);
            (values[last], values[other]) = (values[other], values[last]);
        }
    }
}
