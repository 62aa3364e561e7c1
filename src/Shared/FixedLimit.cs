namespace XPathSql;

/// <summary>
/// Marks a schema's refusal of a document as one that no option can lift. The mark is in <see cref="Exception.Data"/>, where
/// the tool can read it without access to the library's internal types.
/// </summary>
internal static class FixedLimit
{
    private const string Key = "XPathSql.FixedLimit";

    public static Exception AsFixedLimit(this Exception refusal)
    {
        refusal.Data[Key] = true;
        return refusal;
    }

    public static bool IsCause(Exception failure) => failure.InnerException?.Data.Contains(Key) == true;
}
