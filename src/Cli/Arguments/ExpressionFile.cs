using System.Text;

namespace XPathSql.Cli.Arguments;

/// <summary>An expression, and its line in a file of them.</summary>
internal sealed record NumberedExpression(int Line, string XPath);

internal static class ExpressionFile
{
    /// <summary>The lines that are not blank, each as soon as it arrives; <c>-</c> is standard input.</summary>
    public static IEnumerable<NumberedExpression> Read(string path, CancellationToken cancellationToken)
    {
        if (path != "-" && (Directory.Exists(path) || !Path.Exists(path)))
            throw CommandException.Usage($"there is no file of expressions named '{path}'");
        return Lines(path, cancellationToken);
    }

    private static IEnumerable<NumberedExpression> Lines(string path, CancellationToken cancellationToken)
    {
        // Latin-1 keeps every byte, so that a line which is not UTF-8 can be named. A byte-order mark overrides it.
        using var reader = new StreamReader(path == "-" ? Console.OpenStandardInput() : File.OpenRead(path), Encoding.Latin1);
        var number = 0;
        while (reader.ReadLineAsync(cancellationToken).AsTask().WaitAsync(cancellationToken).GetAwaiter().GetResult() is { } line)
        {
            number++;
            if (reader.CurrentEncoding == Encoding.Latin1 && !Ascii.IsValid(line))
            {
                var bytes = Encoding.Latin1.GetBytes(line);
                line = System.Text.Unicode.Utf8.IsValid(bytes)
                    ? Encoding.UTF8.GetString(bytes)
                    : throw CommandException.Usage($"{path}:{number}: this line is not UTF-8; save the file as UTF-8");
            }

            if (!string.IsNullOrWhiteSpace(line))
                yield return new(number, line);
        }
    }
}
