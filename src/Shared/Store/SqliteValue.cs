using System.Globalization;

namespace RiskPipeline.Shared.Store;

/// <summary>How SQLite, which has no types for dates or truth values, stores the values of the store's columns.</summary>
public static class SqliteValue
{
    /// <summary>Converts a value to the null, integer, real or text that the provider would store for it.</summary>
    public static object? Of(object? value) => value switch
    {
        double.NaN => throw new ArgumentException("SQLite cannot store NaN.", nameof(value)),
        null or long or double or string => value,
        int number => (long)number,
        bool flag => flag ? 1L : 0L,
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        TimeOnly time => time.ToString(time.Ticks % TimeSpan.TicksPerSecond == 0 ? "R" : "O", CultureInfo.InvariantCulture),
        DateTime moment => moment.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        _ => throw new ArgumentException($"The store has no column for a {value.GetType()}.", nameof(value)),
    };
}
