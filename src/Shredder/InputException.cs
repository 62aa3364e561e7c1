using XPathSql.Shredder.Dtd;

namespace XPathSql.Shredder;

/// <summary>
/// A fault inside the shredder, which adds the document's name and position to make a <see cref="DocumentFault"/>. No sink throws
/// this type, so catching it never hides a failure of the database.
/// </summary>
internal sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    public InputException(TextPosition? position, string message, Exception? innerException = null)
        : this(message, innerException) => Position = position;

    /// <summary>The fault's position, if the thrower knows it. Otherwise the parser's position is used.</summary>
    public TextPosition? Position { get; }

    public DtdPlace? DtdPlace { get; init; }

    /// <summary>The text breaks XML's grammar, as opposed to a limit or a failed read.</summary>
    public bool IsSyntax { get; init; }

    /// <summary>The input is not known to be damaged, but exceeds a limit on unpacking.</summary>
    public bool IsLimit { get; init; }

    public InputException At(TextPosition position) => new(position, Message, InnerException);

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
