using RiskPipeline.Comparisons.Harness;

// Arguments choose families by a part of their class name; none runs all.
var comparisons =
    from type in typeof(IComparisons).Assembly.GetTypes()
    where type.IsClass && type.IsAssignableTo(typeof(IComparisons))
    where args is [] || args.Any(part => type.Name.Contains(part, StringComparison.OrdinalIgnoreCase))
    orderby type.Name
    from comparison in ((IComparisons)Activator.CreateInstance(type)!).Run()
    select comparison;

var allAgree = true;
foreach (var each in comparisons)
{
    var verdict = !each.Agrees ? "THE ANSWERS DIFFER" : each.Ratio >= each.Target ? "met" : "missed";
    Console.WriteLine($"""
        {each.Name}: {each.Ratio:#,0.##} times as fast (target {each.Target:#,0.##}, {verdict})
          ours      {1e3 * each.Ours.Seconds,14:N3} ms  {each.Ours.Answer:G8}
          baseline  {1e3 * each.Baseline.Seconds,14:N3} ms  {each.Baseline.Answer:G8}
          {each.Method}
        """);
    allAgree &= each.Agrees;
}

return allAgree ? 0 : 1;
