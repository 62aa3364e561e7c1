-- XPath's operations on numbers and strings, where PostgreSQL's own would raise an error or give another answer.
-- NULL stands for NaN. Each function takes the plain way when its operands cannot overflow or underflow.

-- Not strict, or the sum aggregate would skip a NaN.
CREATE FUNCTION {add}(x float8, y float8) RETURNS float8 LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
  IF x IS NULL OR y IS NULL OR (abs(x) < 1e307::float8 AND abs(y) < 1e307::float8) THEN RETURN x + y; END IF;
  BEGIN
    RETURN nullif(x + y, 'NaN');
  EXCEPTION WHEN numeric_value_out_of_range THEN
    RETURN sign(x) * 'Infinity'::float8;
  END;
END $$;

CREATE FUNCTION {subtract}(x float8, y float8) RETURNS float8 LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  IF abs(x) < 1e307::float8 AND abs(y) < 1e307::float8 THEN RETURN x - y; END IF;
  BEGIN
    RETURN nullif(x - y, 'NaN');
  EXCEPTION WHEN numeric_value_out_of_range THEN
    RETURN sign(x) * 'Infinity'::float8;
  END;
END $$;

CREATE FUNCTION {multiply}(x float8, y float8) RETURNS float8 LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  IF (x = 0 OR abs(x) BETWEEN 1e-150::float8 AND 1e150::float8) AND (y = 0 OR abs(y) BETWEEN 1e-150::float8 AND 1e150::float8) THEN
    RETURN x * y;
  END IF;
  BEGIN
    RETURN nullif(x * y, 'NaN');
  EXCEPTION WHEN numeric_value_out_of_range THEN
    RETURN sign(x) * sign(y) * CASE WHEN abs(x) > 1 AND abs(y) > 1 THEN 'Infinity'::float8 ELSE 0 END;
  END;
END $$;

CREATE FUNCTION {divide}(x float8, y float8) RETURNS float8 LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  IF (x = 0 OR abs(x) BETWEEN 1e-150::float8 AND 1e150::float8) AND abs(y) BETWEEN 1e-150::float8 AND 1e150::float8 THEN
    RETURN x / y;
  END IF;
  IF y = 0 THEN
    RETURN nullif(x * sign(atan2(y, -1)) * 'Infinity'::float8, 'NaN');
  END IF;
  BEGIN
    RETURN nullif(x / y, 'NaN');
  EXCEPTION WHEN numeric_value_out_of_range THEN
    RETURN sign(x) * sign(y) * CASE WHEN abs(x) > abs(y) THEN 'Infinity'::float8 ELSE 0 END;
  END;
END $$;

-- Long division in base 2, in which every subtraction is exact.
CREATE FUNCTION {mod}(x float8, y float8) RETURNS float8 LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
  rest float8 := abs(x);
  part float8 := abs(y);
BEGIN
  IF y = 0 OR rest = 'Infinity' THEN RETURN NULL; END IF;
  IF rest < part THEN RETURN x; END IF;
  IF rest < 1e18::float8 AND rest = floor(rest) AND part = floor(part) THEN
    RETURN sign(x) * (rest::bigint % part::bigint);
  END IF;
  WHILE part <= rest - part AND part < 2::float8 ^ 1023 LOOP part := part * 2; END LOOP;
  LOOP
    IF rest >= part THEN rest := rest - part; END IF;
    EXIT WHEN part = abs(y);
    part := part / 2;
  END LOOP;
  RETURN sign(x) * rest;
END $$;

CREATE FUNCTION {round}(x float8) RETURNS float8 LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  RETURN CASE WHEN x - floor(x) >= 0.5::float8 THEN ceil(x) ELSE floor(x) END;
END $$;

-- x as an array subscript, where it is a possible one.
CREATE FUNCTION {position}(x float8) RETURNS integer LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  RETURN CASE WHEN x BETWEEN 1 AND 2000000000 AND x = floor(x) THEN x::integer END;
END $$;

CREATE FUNCTION {number}(x text) RETURNS float8 LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  x := btrim(x, E' \t\r\n');
  IF x COLLATE "C" !~ '^-?([0-9]+[.]?[0-9]*|[.][0-9]+)$' THEN RETURN NULL; END IF;
  IF length(x) < 300 THEN RETURN x::float8; END IF;
  BEGIN
    RETURN x::float8;
  EXCEPTION WHEN numeric_value_out_of_range THEN
    RETURN CASE WHEN x LIKE '-%' THEN -1 ELSE 1 END * CASE WHEN x COLLATE "C" ~ '^-?0*[1-9]' THEN 'Infinity'::float8 ELSE 0 END;
  END;
END $$;

CREATE FUNCTION {integer}(x text) RETURNS bigint LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  IF x COLLATE "C" !~ '^-?[0-9]{1,19}$' THEN RETURN NULL; END IF;
  RETURN CASE WHEN x::numeric BETWEEN -9223372036854775808 AND 9223372036854775807 THEN x::bigint END;
END $$;

-- The cast to text gives the fewest digits, except that it avoids a decimal lying midway between two doubles.
CREATE FUNCTION {string}(x float8) RETURNS text LANGUAGE plpgsql IMMUTABLE SET extra_float_digits = 1 AS $$
BEGIN
  IF x IS NULL THEN RETURN 'NaN'; END IF;
  IF abs(x) = 'Infinity' THEN RETURN x::text; END IF;
  IF abs(x) BETWEEN 1e15::float8 AND 1e308::float8 THEN
    IF x::numeric::float8 = x THEN RETURN x::numeric::text; END IF;
    IF to_char(x, '9.999999999999999EEEE')::float8 = x THEN RETURN to_char(x, '9.999999999999999EEEE')::numeric::text; END IF;
  END IF;
  RETURN x::text::numeric::text;
END $$;

CREATE FUNCTION {before}(x text, part text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
  RETURN left(x, greatest(strpos(x, part) - 1, 0));
END $$;

CREATE FUNCTION {after}(x text, part text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
  RETURN coalesce(substr(x, nullif(strpos(x, part), 0) + length(part)), '');
END $$;

-- substring() with two arguments and with three, the numbers already rounded.
CREATE FUNCTION {from}(x text, start float8) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
  RETURN CASE WHEN start < 2000000000 THEN substr(x, greatest(start, 1)::integer) ELSE '' END;
END $$;

CREATE FUNCTION {substring}(x text, start float8, size float8) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
  IF (start < 2000000000 AND start > '-Infinity' AND size > 0) IS NOT TRUE THEN RETURN ''; END IF;
  RETURN substr(x, greatest(start, 1)::integer, greatest(least(start + size, 2000000000) - greatest(start, 1), 0)::integer);
END $$;

CREATE AGGREGATE {sum}(float8) (SFUNC = {add}, STYPE = float8, INITCOND = '0');

-- Format 2
-- Whether a row-level policy shows a document to the current role. A view reads its tables as its owner, but calls a
-- function as its reader, who so needs no right to the tables until there is a policy.
CREATE OR REPLACE FUNCTION {visible}(documents oid, id bigint) RETURNS boolean LANGUAGE plpgsql STABLE PARALLEL SAFE COST 1 AS $$
DECLARE
  shown boolean := NOT pg_catalog.row_security_active(documents);
BEGIN
  IF NOT shown THEN
    EXECUTE pg_catalog.format('SELECT EXISTS (SELECT FROM %s WHERE id OPERATOR(pg_catalog.=) $1)', documents::pg_catalog.regclass)
      INTO shown USING id;
  END IF;
  RETURN shown;
END $$;

-- The planner guesses far too high a cost for ranges of nodes, and would then spend a second or more on JIT compilation. So a view
-- or a printed statement calls these two. The planner itself runs the first, since it is immutable, and so finds jit off when it
-- comes to decide. The statement runs the second as it starts, which puts the setting back.
CREATE OR REPLACE FUNCTION {pause_jit}() RETURNS boolean LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
  IF pg_catalog.current_setting('jit')::boolean THEN
    PERFORM pg_catalog.set_config('jit', 'off', true), pg_catalog.set_config('xpathsql.jit', 'paused', true);
  END IF;
  RETURN true;
END $$;

CREATE OR REPLACE FUNCTION {resume_jit}(result boolean) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
  IF pg_catalog.current_setting('xpathsql.jit', true) OPERATOR(pg_catalog.=) 'paused' THEN
    PERFORM pg_catalog.set_config('jit', 'on', true), pg_catalog.set_config('xpathsql.jit', '', true);
  END IF;
  RETURN result;
END $$;

-- Unicode's case mappings, whatever the server's locale. The library fills in each <<table>>: the form of each character
-- beyond ASCII that changes, and patterns for all other characters and for a sigma that ends a word.
CREATE OR REPLACE FUNCTION {lower}(x text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  rest text;
BEGIN
  IF octet_length(x) = length(x) THEN RETURN lower(x COLLATE "C"); END IF;
  IF strpos(x, chr(931)) > 0 THEN x := regexp_replace(x COLLATE "C", <<final sigma>>, chr(962), 'g'); END IF;
  rest := regexp_replace(x COLLATE "C", <<unchanged>>, '', 'g');
  WHILE rest <> '' LOOP
    x := replace(x, left(rest, 1), <<forms>>::jsonb ->> left(rest, 1));
    rest := replace(rest, left(rest, 1), '');
  END LOOP;
  RETURN lower(x COLLATE "C");
END $$;

CREATE OR REPLACE FUNCTION {upper}(x text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  rest text;
BEGIN
  IF octet_length(x) = length(x) THEN RETURN upper(x COLLATE "C"); END IF;
  rest := regexp_replace(x COLLATE "C", <<unchanged>>, '', 'g');
  WHILE rest <> '' LOOP
    x := replace(x, left(rest, 1), <<forms>>::jsonb ->> left(rest, 1));
    rest := replace(rest, left(rest, 1), '');
  END LOOP;
  RETURN upper(x COLLATE "C");
END $$;

-- Runs a regular expression on which the server's engine could differ from XPath. The program has four numbers for each
-- instruction, as PatternProgram.cs defines them, and this follows PatternMatcher.cs. sets has the bounds of set N's ranges, plus
-- N * 2^21, and pairs has A * 2^21 + B for characters that differ only in case. With no replacement, the result is NULL unless
-- there is a match.
CREATE OR REPLACE FUNCTION {match}(x text, replacement text, program bigint[], sets bigint[], pairs bigint[], groups integer, slots integer, marks integer)
RETURNS text LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  codes integer[] := ARRAY(SELECT ascii(unnest(string_to_array(x, NULL))));
  size integer := cardinality(codes);
  saved integer[] := array_fill(0, ARRAY[slots], ARRAY[0]);
  passed boolean[] := CASE WHEN marks * (size + 1::bigint) BETWEEN 1 AND 100000000 THEN array_fill(false, ARRAY[marks * (size + 1)], ARRAY[0]) END;
  choices integer[] := '{}';
  result integer[] := '{}';
  height integer := 0;
  copied integer := 0;
  start integer := 0;
  here integer := 0;
  step integer := 0;
  op integer;
  a integer;
  b integer;
  reach integer;
  failed boolean;
  rest text;
BEGIN
  LOOP
    op := program[4 * step + 1];
    a := program[4 * step + 2];
    b := program[4 * step + 3];
    step := step + 1;
    failed := false;
    IF op IN (1, 2) THEN
      reach := here;
      WHILE reach < size AND reach - here < program[4 * step] AND width_bucket(a * 2097152::bigint + codes[reach + 1], sets) % 2 = 1
        AND (reach - here < b OR program[4 * step] < 2147483647 OR passed[program[4 * step + 2] * (size + 1) + reach + 1] IS NOT TRUE)
      LOOP
        reach := reach + 1;
      END LOOP;
      failed := reach - here < b;
      IF reach - here > b THEN
        choices[height + 1] := step;
        choices[height + 2] := CASE op WHEN 1 THEN reach - 1 ELSE here + b + 1 END;
        choices[height + 3] := CASE op WHEN 1 THEN here + b ELSE reach END;
        height := height + 3;
      END IF;
      here := CASE WHEN op = 1 OR failed THEN reach ELSE here + b END;
    ELSIF op = 9 THEN
      IF passed IS NOT NULL AND (b = 0 OR saved[b] <> here) THEN
        failed := passed[a * (size + 1) + here];
        passed[a * (size + 1) + here] := true;
      END IF;
    ELSIF op IN (3, 5) THEN
      choices[height + 1] := CASE op WHEN 3 THEN b ELSE ~a END;
      choices[height + 2] := CASE op WHEN 3 THEN here ELSE saved[a] END;
      choices[height + 3] := here;
      height := height + 3;
      IF op = 3 THEN step := a; ELSE saved[a] := here; END IF;
    ELSIF op = 4 THEN
      step := a;
    ELSIF op = 6 THEN
      failed := NOT CASE a
        WHEN 0 THEN here = 0
        WHEN 1 THEN here = size
        WHEN 2 THEN here = 0 OR (here < size AND codes[here] = 10)
        ELSE CASE WHEN here < size THEN codes[here + 1] = 10 ELSE here = 0 OR codes[here] <> 10 END END;
    ELSIF op = 7 THEN
      FOR earlier IN saved[a] + 1 .. saved[a + 1] LOOP
        here := here + 1;
        failed := here > size
          OR NOT (codes[here] = codes[earlier] OR codes[here] * 2097152::bigint + codes[earlier] = ANY(pairs));
        EXIT WHEN failed;
      END LOOP;
    ELSIF op = 8 THEN
      IF saved[a] = here THEN step := b; END IF;
    ELSIF replacement IS NULL THEN
      RETURN '';
    ELSIF here = start THEN
      RAISE invalid_regular_expression USING MESSAGE = 'a pattern that matches the empty string cannot be replaced';
    ELSE
      saved[0] := start;
      saved[1] := here;
      FOR kept IN copied + 1 .. start LOOP result := result || codes[kept]; END LOOP;
      rest := replacement;
      WHILE rest <> '' LOOP
        reach := 2;
        IF ascii(rest) NOT IN (36, 92) THEN
          result := result || ascii(rest);
        ELSIF ascii(rest) = 92 AND ascii(substr(rest, 2)) IN (36, 92) THEN
          result := result || ascii(substr(rest, 2));
          reach := 3;
        ELSIF ascii(rest) = 36 AND ascii(substr(rest, 2)) BETWEEN 48 AND 57 THEN
          a := 0;
          WHILE ascii(substr(rest, reach)) BETWEEN 48 AND 57 AND 10 * a + ascii(substr(rest, reach)) - 48 <= greatest(groups, 9) LOOP
            a := 10 * a + ascii(substr(rest, reach)) - 48;
            reach := reach + 1;
          END LOOP;
          IF a <= groups THEN
            FOR kept IN saved[2 * a] + 1 .. saved[2 * a + 1] LOOP result := result || codes[kept]; END LOOP;
          END IF;
        ELSE
          RAISE invalid_regular_expression USING MESSAGE = E'in a replacement, $ must come before a digit, and \\ before $ or \\';
        END IF;
        rest := substr(rest, reach);
      END LOOP;
      saved := array_fill(0, ARRAY[slots], ARRAY[0]);
      copied := here;
      start := here;
      height := 0;
      step := 0;
    END IF;

    WHILE failed AND height > 0 LOOP
      step := choices[height - 2];
      here := choices[height - 1];
      failed := step < 0;
      IF failed THEN saved[~step] := here; END IF;
      IF failed OR here = choices[height] THEN
        height := height - 3;
      ELSE
        choices[height - 1] := here + sign(choices[height] - here);
      END IF;
    END LOOP;
    IF failed THEN
      EXIT WHEN start = size;
      start := start + 1;
      here := start;
      step := 0;
    END IF;
  END LOOP;
  IF replacement IS NULL THEN RETURN NULL; END IF;
  RETURN array_to_string(ARRAY(SELECT chr(unnest(result))), '') || substr(x, copied + 1);
END $$;
