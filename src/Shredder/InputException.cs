using XPathSql.Shredder.Dtd;

namespace XPathSql.Shredder;

/// <summary>
/// A fault on its way out of the shredder, which adds the document and the place to make a <see cref="DocumentFault"/>.
/// No sink throws this type, so catching it never hides a failure of the database.
/// </summary>
internal sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    /// <summary>Set where the thrower knows better than the parser.</summary>
    public TextPosition? Position { get; init; }

    public DtdPlace? DtdPlace { get; init; }

    /// <summary>The text breaks XML's grammar, as opposed to a limit or a failed read.</summary>
    public bool IsSyntax { get; init; }

    /// <summary>The input is sound as far as is known, but passes a limit on unpacking.</summary>
    public bool IsLimit { get; init; }

    public static bool IsReadFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidDataException or NotSupportedException or ArgumentException;

    public static InputException ReadFailure(Exception error) =>
        new(
            error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "There is no such file or folder. Check the path.",
                UnauthorizedAccessException => "Permission to read it was denied. Check its owner and mode.",
                _ => $"It cannot be read: {error.Message}",
            },
            error
        );
}
