using System.Text;

namespace XPathSql.Cli.Output;

/// <summary>A writer whose overloads all call the one that takes a span.</summary>
internal abstract class SpanWriter : TextWriter
{
    public override Encoding Encoding => Encoding.Unicode;

    public abstract override void Write(ReadOnlySpan<char> text);

    /// <summary>The base class would hand each write to another thread.</summary>
    public override Task WriteAsync(ReadOnlyMemory<char> buffer, CancellationToken cancellationToken = default)
    {
        Write(buffer.Span);
        return Task.CompletedTask;
    }

    public override void Write(char value) => Write(new ReadOnlySpan<char>(in value));

    public override void Write(string? value) => Write(value.AsSpan());

    public override void Write(char[] buffer, int index, int count) => Write(buffer.AsSpan(index, count));
}
