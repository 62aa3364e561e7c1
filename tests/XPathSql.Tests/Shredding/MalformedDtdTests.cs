namespace XPathSql.Tests.Shredding;

public class MalformedDtdTests : ShreddingTest
{
    [Theory]
    [InlineData("<!ELEMENT a (b,|c>")]
    [InlineData("<!ELEMENT a (b,c|d)>")]
    [InlineData("<!ELEMENT a (b) *>")]
    [InlineData("<!ELEMENT a (b *)>")]
    [InlineData("<!ELEMENT a ((b)>")]
    [InlineData("<!ELEMENT a ()>")]
    [InlineData("<!ELEMENT a(b)>")]
    [InlineData("<!ELEMENT a (#PCDATA|b)>")]
    [InlineData("<!ELEMENT a (b|#PCDATA)*>")]
    [InlineData("<!ELEMENT a (#PCDATA)+>")]
    [InlineData("<!ELEMENT a CDATA>")]
    [InlineData("<!ELEMENT 1a EMPTY>")]
    [InlineData("<!ATTLIST e a CDATA\"x\">")]
    [InlineData("<!ATTLIST e a (x,y) #IMPLIED>")]
    [InlineData("<!ATTLIST e a NOTATION(x) #IMPLIED>")]
    [InlineData("<!ATTLIST e a CDATA # IMPLIED>")]
    [InlineData("<!ATTLIST e a CDATA 'x'b CDATA 'y'>")]
    [InlineData("<!ATTLIST e a CDATA '&x;'><!ENTITY x 'v'>")]
    [InlineData("<!ENTITY e'v'>")]
    [InlineData("<!ENTITY% e 'v'>")]
    [InlineData("<!ENTITY e PUBLIC '[' 'f'>")]
    [InlineData("<!ENTITY e PUBLIC 'p''f'>")]
    [InlineData("<!ENTITY e SYSTEM 'f'NDATA n>")]
    [InlineData("<!ENTITY % p 'v'><!ENTITY e '%p;'>")]
    [InlineData("<!ENTITY % p 'ANY'><!ELEMENT a %p;>")]
    [InlineData("<!ENTITY e '</a><a>'>")]
    [InlineData("<!NOTATION n>")]
    [InlineData("<!-- a -- b -->")]
    [InlineData("<!-- \f -->")]
    [InlineData("<?xml version='1.0'?>")]
    [InlineData("<!ENTITY % p '<?xml version=\"1.0\"?>'>%p;")]
    [InlineData("<? p?>")]
    public void A_slip_that_cannot_change_the_document_gets_a_warning(string declarations)
    {
        Assert.Equal("<d>", Trace(Input($"<!DOCTYPE d [\n{declarations}]><d/>")));
        AssertOneWarning("The DTD is malformed at line 2: ");
    }

    [Theory]
    [InlineData("<?xml version='1.0 '?><d/>", "its version")]
    [InlineData("<?xml version='1.0' encoding=' UTF-8'?><d/>", "its encoding")]
    [InlineData("<!DOCTYPEd><d/>", "the start of the DOCTYPE")]
    [InlineData("<!DOCTYPE d [<!ENTITY e '</a><a>'>]><d><a>&e;</a></d>", "&e;")]
    public void So_does_one_in_the_prolog(string xml, string words)
    {
        Count(Input(xml));
        AssertOneWarning(words);
    }

    [Fact]
    public void A_sound_DTD_gets_none()
    {
        const string declarations = """
            <!ELEMENT a EMPTY><!ELEMENT b ANY ><!ELEMENT c ( #PCDATA )><!ELEMENT d (#PCDATA | a|b)*><!ELEMENT e (#PCDATA)*>
            <!ELEMENT f ( (a | b)+ , c? , ((d)) )*><!NOTATION n PUBLIC 'p'><!NOTATION m PUBLIC "p'" 's' ><!---->
            <!ENTITY v '<a>&#37;</a><b/>'><!ENTITY u SYSTEM '100%20' NDATA n><!ENTITY % p '<!ELEMENT g ANY>'>%p;<?xml-p?>
            <!ENTITY t 'x'><!ATTLIST a><!ATTLIST a x ( 1|b ) '1' y NOTATION (n|m) #IMPLIED z CDATA #FIXED "50%x &t;&#60;" >
            """;
        Count(Input($"<!DOCTYPE d[{declarations}]><d/>"));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("<preț/>", "fifth edition")]
    [InlineData("<住所１/>", "fifth edition")]
    [InlineData("<a ț='1'/>", "fifth edition")]
    [InlineData("<😀/>", "fifth edition")]
    [InlineData("<a×/>", "not well-formed")]
    [InlineData("<xmlns:a/>", "reserved")]
    public void A_name_that_cannot_be_stored_is_refused_with_the_true_reason(string xml, string words) =>
        Refusal(Input(xml), words);
}
