namespace RiskPipeline.Quant.Processes;

/// <summary>One point of a law that has been reduced to a few.</summary>
internal readonly record struct Atom(double Value, double Probability)
{
    /// <summary>Drops what is negligible, and rescales to a total of 1 and the exact mean.</summary>
    public static Atom[] WithMean(IEnumerable<Atom> atoms, double mean)
    {
        const double Negligible = 1e-7;
        var all = atoms.ToArray();
        var least = Negligible * all.Sum(atom => atom.Probability);
        var kept = Array.FindAll(all, atom => atom.Probability * Math.Max(atom.Value / mean, 1) > least);
        var total = kept.Sum(atom => atom.Probability);
        var stretch = mean * total / kept.Sum(atom => atom.Probability * atom.Value);
        return Array.ConvertAll(kept, atom => new Atom(atom.Value * stretch, atom.Probability / total));
    }
}
