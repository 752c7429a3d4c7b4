//! JavaScript values as owned Rust data.
//!
//! Arrays are copied the moment they are read, so nothing that the caller then does to a buffer, from a getter
//! or from another thread, can reach the core. The types bear the names that they have in `index.d.ts`.

use std::ptr::null_mut;

use napi::bindgen_prelude::{FromNapiValue, ToNapiValue, TypeName, ValidateNapiValue};
use napi::{Error, Result, Status, ValueType, check_status, sys};
use triprec_core::limits;

/// No list that a model can hold is longer.
const LONGEST_LIST: u32 = limits::VISITS as u32;

fn refuse<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::new(Status::InvalidArg, message.into()))
}

macro_rules! typed_array {
    ($name:ident, $element:ty, $kind:ident) => {
        #[derive(Debug, Clone, Default)]
        pub struct $name(pub Vec<$element>);

        impl FromNapiValue for $name {
            unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> Result<Self> {
                let (mut kind, mut length, mut data) = (0, 0, null_mut());
                // SAFETY: Node reports `length` elements at `data`, and no JavaScript runs before the copy is made.
                unsafe {
                    let status = sys::napi_get_typedarray_info(
                        env,
                        value,
                        &mut kind,
                        &mut length,
                        &mut data,
                        null_mut(),
                        null_mut(),
                    );
                    if status != sys::Status::napi_ok || kind != sys::TypedarrayType::$kind {
                        return refuse(concat!("Expected a ", stringify!($name)));
                    }
                    if length > limits::MODEL_BYTES / size_of::<$element>() {
                        return refuse("Expected an array of at most 2 GB");
                    }
                    Ok(Self(if length == 0 {
                        Vec::new()
                    } else {
                        std::slice::from_raw_parts(data.cast(), length).to_vec()
                    }))
                }
            }
        }

        impl ToNapiValue for $name {
            unsafe fn to_napi_value(env: sys::napi_env, Self(values): Self) -> Result<sys::napi_value> {
                let (mut data, mut buffer, mut array) = (null_mut(), null_mut(), null_mut());
                // SAFETY: the new buffer is as large as `values`, and is filled before JavaScript can see it.
                unsafe {
                    check_status!(sys::napi_create_arraybuffer(
                        env,
                        size_of_val(&values[..]),
                        &mut data,
                        &mut buffer
                    ))?;
                    if !values.is_empty() {
                        std::ptr::copy_nonoverlapping(values.as_ptr(), data.cast(), values.len());
                    }
                    check_status!(sys::napi_create_typedarray(
                        env,
                        sys::TypedarrayType::$kind,
                        values.len(),
                        buffer,
                        0,
                        &mut array
                    ))?;
                }
                Ok(array)
            }
        }

        impl TypeName for $name {
            fn type_name() -> &'static str {
                stringify!($name)
            }

            fn value_type() -> ValueType {
                ValueType::Object
            }
        }

        impl ValidateNapiValue for $name {}
    };
}

typed_array!(Float64Array, f64, float64_array);
typed_array!(Uint32Array, u32, uint32_array);
typed_array!(Uint8Array, u8, uint8_array);

impl Uint32Array {
    pub fn of(indices: impl IntoIterator<Item = usize>) -> Self {
        Self(indices.into_iter().map(|index| index as u32).collect())
    }

    pub fn indices(self) -> Vec<usize> {
        self.0.into_iter().map(|index| index as usize).collect()
    }
}

/// A count or an index. N-API's own conversion would read NaN as 0, 1.5 as 1 and 2^32 as 0.
#[derive(Debug, Clone, Copy)]
pub struct Whole(pub usize);

impl FromNapiValue for Whole {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> Result<Self> {
        // SAFETY: the caller's guarantees are passed on unchanged.
        let number = unsafe { f64::from_napi_value(env, value) }?;
        if number.fract() == 0.0 && (0.0..=9_007_199_254_740_991.0).contains(&number) {
            Ok(Self(number as usize))
        } else {
            refuse(format!("Expected a whole number of zero or more, not {number}"))
        }
    }
}

impl ToNapiValue for Whole {
    unsafe fn to_napi_value(env: sys::napi_env, value: Self) -> Result<sys::napi_value> {
        // SAFETY: as above.
        unsafe { f64::to_napi_value(env, value.0 as f64) }
    }
}

/// A plain array. Unlike `Vec`, it does not reserve room for the length that a sparse array claims.
#[derive(Debug, Clone)]
pub struct ReadonlyArray<T>(pub Vec<T>);

impl<T: FromNapiValue> FromNapiValue for ReadonlyArray<T> {
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> Result<Self> {
        let (mut length, mut items) = (0, Vec::new());
        // SAFETY: Node checks that the value is an array, and each element is converted before the next is read.
        unsafe {
            check_status!(sys::napi_get_array_length(env, value, &mut length), "Expected an array")?;
            if length > LONGEST_LIST {
                return refuse(format!("Expected at most {LONGEST_LIST} elements"));
            }
            for index in 0..length {
                let mut element = null_mut();
                check_status!(sys::napi_get_element(env, value, index, &mut element))?;
                items.push(T::from_napi_value(env, element)?);
            }
        }
        Ok(Self(items))
    }
}

impl<T: ToNapiValue> ToNapiValue for ReadonlyArray<T> {
    unsafe fn to_napi_value(env: sys::napi_env, value: Self) -> Result<sys::napi_value> {
        // SAFETY: as above.
        unsafe { Vec::to_napi_value(env, value.0) }
    }
}

pub fn items<T>(list: Option<ReadonlyArray<T>>) -> impl Iterator<Item = T> {
    list.into_iter().flat_map(|list| list.0)
}

pub fn indices(list: Option<ReadonlyArray<Whole>>) -> Vec<usize> {
    items(list).map(|index| index.0).collect()
}
