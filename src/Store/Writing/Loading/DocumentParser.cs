using System.Runtime.ExceptionServices;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Shredder.Sources;
using XPathSql.Storage;

namespace XPathSql.Writing;

/// <summary>Parses a group of documents into rows.</summary>
internal sealed class DocumentParser(LoadPlan plan, LocalCatalog catalog)
{
    private const long MostInlineLength = 64 << 10;

    public PartQueue Start(IReadOnlyList<DocumentInput> inputs, CancellationToken cancellationToken) =>
        new(
            (publish, token) =>
            {
                foreach (var (index, input) in inputs.Index())
                    publish(Parse(index, input, publish, token));
            },
            isInline: inputs is [{ IsInMemory: true, Length: <= MostInlineLength }],
            cancellationToken
        );

    private ParsedPart Parse(int index, DocumentInput input, Action<ParsedPart> publish, CancellationToken cancellationToken)
    {
        var (bytes, reported) = (0L, 0L);
        var options = plan.Reporter.Shredding(input.Name);
        catalog.Allow(plan.Options.Limits.MaxNames);
        var context = new EncodingContext(catalog, PublishRows, plan.ProxyLevel, plan.Options.Limits.MaxPairsPerNode);
        try
        {
            var document = plan.Schema.Encode(
                sink => bytes = DocumentShredder.Shred(input, sink, options, cancellationToken),
                context
            );
            return ParsedPart.Of(index, document.Rows, catalog) with { End = document, XmlBytes = bytes };
        }
        catch (CallerSourceException failure)
        {
            ExceptionDispatchInfo.Throw(failure.Cause);
            throw;
        }
        catch (DocumentFault fault)
        {
            return Failure(new(fault.Document, fault.Message, fault.Line, fault.Column, fault.InnerException));
        }
        catch (Exception error) when (error is DocumentRefusedException or IOException or UnauthorizedAccessException)
        {
            return Failure(new(input.Name, error.Message, innerException: error));
        }
        finally
        {
            if (!cancellationToken.IsCancellationRequested)
                plan.Reporter.Advance(1, (input.Length ?? input.BytesRead) - reported);
        }

        void PublishRows(RowBatch rows)
        {
            publish(ParsedPart.Of(index, rows, catalog));
            var read = Math.Min(input.BytesRead, input.Length ?? long.MaxValue);
            plan.Reporter.Advance(0, read - reported);
            reported = read;
        }

        ParsedPart Failure(DocumentException error) => new(index, new(), [], []) { Error = error };
    }
}
