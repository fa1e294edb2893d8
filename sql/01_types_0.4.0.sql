-- The types that came with 0.4.0.

CREATE TYPE minstation_survey;

CREATE FUNCTION _minstation_survey_in(cstring) RETURNS minstation_survey
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'minstation_survey_in_wrapper';

CREATE FUNCTION _minstation_survey_out(minstation_survey) RETURNS cstring
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'minstation_survey_out_wrapper';

CREATE FUNCTION _minstation_survey_receive(internal) RETURNS minstation_survey
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'minstation_survey_receive_wrapper';

CREATE FUNCTION _minstation_survey_send(minstation_survey) RETURNS bytea
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'minstation_survey_send_wrapper';

-- Its bytes are compact already, so PostgreSQL does not compress them. It is preferred, so that a literal
-- or a bare NULL is taken for it, and not for the domain below.
CREATE TYPE minstation_survey (
  INPUT = _minstation_survey_in, OUTPUT = _minstation_survey_out,
  RECEIVE = _minstation_survey_receive, SEND = _minstation_survey_send,
  INTERNALLENGTH = VARIABLE, STORAGE = external, PREFERRED = true);

COMMENT ON TYPE minstation_survey IS 'What each site could watch by itself, stored for minstation_choose';

-- The type of the survey beside priorities that are geography. Were it the plain type, a call without
-- priorities would fit both overloads, and be ambiguous. Dumps of users' views name it.
CREATE DOMAIN _minstation_survey AS minstation_survey;
