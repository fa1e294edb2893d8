//! Surveys and choices: how their calls resolve, and bytes that only a mended checksum gets in.

#[pgrx::pg_schema]
mod tests {
    use crate::sql_tests::{assert_error, assert_row, run, set_up};
    use minstation_operations::mend_survey_checksum;
    use pgrx::prelude::*;

    const RELEASED: &[u8] = include_bytes!("../releases/surveys/0.4.0.bin");

    /// The released survey with one byte changed, as a literal.
    fn changed(at: usize, byte: u8) -> String {
        let mut bytes = RELEASED.to_vec();
        bytes[at] = byte;
        mend_survey_checksum(&mut bytes);
        format!("'{}'::minstation_survey", hex::encode(bytes))
    }

    #[pg_test]
    fn a_choice_takes_any_kind_of_survey_and_of_priorities() {
        run("CREATE DOMAIN kept AS minstation_survey");
        let literal = format!("'{}'", hex::encode(RELEASED));
        let point = "'SRID=4326;POINT(21 37.002)'";
        for survey in [literal.clone(), format!("{literal}::minstation_survey"), format!("{literal}::kept")] {
            assert_row(&format!("SELECT chosen FROM minstation_choose({survey}, budget => 2)"), r#"("{2,3}")"#);
            for kind in ["text", "geometry", "geography"] {
                let priorities = format!("priorities => ARRAY[{point}]::{kind}[], shore_weight => 0");
                assert_row(&format!("SELECT cost, score FROM minstation_choose({survey}, {priorities})"), "(1,1)");
            }
        }
        assert_row("SELECT minstation_choose(NULL)::text, minstation_choose(NULL, priorities => NULL)::text", "(,)");
    }

    #[pg_test]
    fn a_survey_of_a_later_release_is_refused() {
        const VERSION_AT: usize = 8;
        set_up();
        assert_error(&format!("SELECT {}", changed(VERSION_AT, 200)), "22023", "later release.*200");
    }

    #[pg_test]
    fn damage_behind_a_right_checksum_is_refused_when_the_survey_is_read() {
        const GROUND_AT: usize = 14;
        set_up();
        for function in ["minstation_reaches", "minstation_choose"] {
            assert_error(&format!("SELECT * FROM {function}({})", changed(GROUND_AT, 9)), "22023", "damaged");
        }
    }
}
